story: A correction adds a small slip to a rate whose own slip was lowered. Paying the first leaves the second standing.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2027-01-02:
  - The meter at Havnegade 1 showed 115 MWh on 2026-12-31
  - Issue rate 1 of 2027
2027-01-18:
  - Issue the statements for 2026
2027-01-28:
  - The meter at Havnegade 1 showed 115,2 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
2027-02-08:
  - The program refuses to »Send the payment notices«
  - Anna's slips ask for 128,75
