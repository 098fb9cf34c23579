story: She gives up one of two installations after the collected rate is billed, and is told to pay less on its slip.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
  - Rate 1 of 2026 goes out on time
2026-03-15:
  - Issue rate 2 of 2026
  - Bo moves into Havnegade 2 after 2026-03-20
  - Anna's last credit note says »Betal kun«
  - Anna is asked for just what she owes
2026-06-01:
  - Nobody is ticked for a reminder
