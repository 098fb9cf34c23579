story: The earlier system billed a conto to someone who had left by New Year. She gets it back.
utility: hals
2026-03-01:
  - Import Anna at Havnegade 1, who has been billed 4.200,00 a conto
2026-03-10:
  - Birte moves into Havnegade 1 after 2025-12-31
  - Anna has 4.200,00 to her credit
  - Pay out what is ready
  - Anna has got 4.200,00 back
