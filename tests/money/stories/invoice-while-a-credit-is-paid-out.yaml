story: An invoice is issued while Betalingsservice is paying out her credit. The credit cannot pay the invoice too.
utility: aulum
start:
  - Credits are paid out through Betalingsservice
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2025 go out on time
  - Rate 1 of 2026 goes out on time
2026-01-12:
  - The meter at Havnegade 1 showed 106 MWh on 2025-12-31
  - Issue the statements for 2025
  - Issue rate 2 of 2026
  - Send the 0601 for 2026-02-03
2026-01-28:
  - Invoice Anna 1.000,00 plus VAT for work at Havnegade 1
  - Anna's slips ask for 1.250,00
2026-03-20:
  - Anna owes 0,00
  - Nobody is ticked for a reminder
