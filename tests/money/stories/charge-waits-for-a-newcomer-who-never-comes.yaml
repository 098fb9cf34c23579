story: A charge waits for a newcomer's statement, and her move is undone. The office is told to decide on it.
utility: hals
start:
  - Anna lives at Havnegade 1
2026-04-01:
  - Birte moves into Havnegade 1 after 2026-03-31
2026-05-01:
  - Put 400,00 plus VAT on Birte's next statement at Havnegade 1
  - Undo the move at Havnegade 1 after 2026-03-31
  - Huskeliste says »1 beløb venter på en opgørelse, som kunden ikke får«
  - Invoice the charges that no statement will take in
  - Birte's slips ask for 500,00
