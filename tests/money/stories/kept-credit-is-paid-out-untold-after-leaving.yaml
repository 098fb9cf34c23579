story: Seed 403. Each draw and payout is one that a letter told of.
utility: aalborg
start:
  - Anna4 lives at Havnegade 4
2026-02-16:
  - Issue rate 1 of 2026
2026-04-19:
  - Issue rate 2 of 2026
2026-07-21:
  - Issue rate 3 of 2026
2026-10-08:
  - Issue rate 4 of 2026
2027-02-20:
  - Read the meters
  - Issue the statements for 2026
2027-10-07:
  - Havnegade 4 leaves the utility after 2027-09-18

