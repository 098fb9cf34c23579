story: Two installations on one bill, and the first is in credit. She pays the difference with one slip.
utility: aalborg
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 110 MWh on 2026-12-31
  - The meter at Havnegade 2 showed 122 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna's last statement asks for 0,00
  - Anna's last collected bill says »Havnegade 1«
  - Issue rate 1 of 2027
  - Anna's slips ask for 3.126,50
2027-02-15:
  - Anna owes 0,00
