story: An older copy is restored after the 0601 went. The office is told, writes the file again, and does not send it.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
2026-01-15:
  - Issue rate 1 of 2026
  - Take a backup
  - Send the 0601 for 2026-02-05
2026-01-20:
  - Restore the backup
  - The office is told »Leverance 1 til Betalingsservice på 4.179,00 kr. med forfald 05.02.2026«
  - Huskeliste says »gik tabt ved gendannelsen«
  - Write the 0601 for 2026-02-05 without sending it
  - The office is told »men send den ikke«
  - Huskeliste does not say »gik tabt ved gendannelsen«
2026-02-20:
  - Anna has paid 4.179,00 in all
  - Anna owes 0,00
