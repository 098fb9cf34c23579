story: A rate sent in error is credited by hand. Its slip is void, and the rate can be billed again.
utility: hals
start:
  - Anna lives at Havnegade 1
2026-01-10:
  - Issue rate 1 of 2026
  - Credit Anna's last rate
  - Anna holds no slip
  - Anna owes 0,00
2026-01-12:
  - Issue rate 1 of 2026
  - Anna's slips ask for 4.179,00
