story: She owes the prepayment for connecting another house. That cannot shut off the heat where she lives.
utility: hals
start:
  - Anna lives at Havnegade 1
2026-02-02:
  - Anna asks for a connection at Strandvej 12 with 32 m of pipe
  - The offer for Strandvej 12 is accepted
  - Anna stops paying
  - Invoice the prepayment for Strandvej 12
2026-03-15:
  - Send Anna a reminder
2026-04-01:
  - Anna is ticked for »Inkassovarsel«
  - The program refuses to »Send Anna a shut-off notice«
