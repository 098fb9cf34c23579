story: A statement is drawn with rate 1. The property's page shows all that will be drawn that day.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-15:
  - The meter at Havnegade 1 showed 125 MWh on 2026-12-31
  - Issue the statements for 2026
  - Issue rate 1 of 2027
  # The statement's 4.377,50 and a rate of 5.273,00
  - The page of Havnegade 1 shows 9.650,50 as the next payment
  - Send the 0601 for 2027-02-05
2027-02-09:
  - 9.650,50 was drawn from Anna for 2027-02-05
