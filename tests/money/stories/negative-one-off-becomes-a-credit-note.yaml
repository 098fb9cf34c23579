story: A one-off charge below zero is issued at once, as a credit note.
utility: hals
start:
  - Anna lives at Havnegade 1
2026-03-01:
  - Invoice Anna 2 × -500,00 plus VAT at Havnegade 1
  - Anna's last credit note is for -1.250,00
  - Anna expects 1.250,00 back
