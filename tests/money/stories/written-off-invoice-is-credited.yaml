story: An invoice is written off and then credited. The account ends at nothing, and the VAT comes back once.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna stops paying
2026-01-10:
  - Invoice Anna 1.000,00 plus VAT for work at Havnegade 1
2026-06-01:
  - Write off what Anna owes
  - The utility owes 0,00 in VAT
2026-06-10:
  - Credit Anna's last invoice
  - Anna owes 0,00
  - The utility owes 0,00 in VAT
