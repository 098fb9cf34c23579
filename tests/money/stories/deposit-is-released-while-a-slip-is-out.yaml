story: A deposit is released while she holds a slip. The letter lowers the slip.
utility: hals
start:
  - Anna lives at Havnegade 1
2026-01-05:
  - Anna puts up a deposit of 1.000,00 for Havnegade 1
  - Issue rate 1 of 2026
2026-01-20:
  - Release Anna's deposit
  - Anna's slips ask for 3.179,00
