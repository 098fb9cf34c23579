story: A mandate comes after the collected rate has got its slip. The 0601 takes all of it over, and she pays once.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
2026-01-10:
  - Issue rate 1 of 2026
  - Anna has a mandate
  - Send the 0601 for 2026-02-05
  - Anna holds no slip
2026-02-15:
  - Anna owes 0,00
