story: Both statements on one bill are in credit. It pays the next collected rate, and the rest is paid out.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
  - The rates of 2026 go out on time
2027-01-15:
  - The meter at Havnegade 1 showed 104 MWh on 2026-12-31
  - The meter at Havnegade 2 showed 117 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna's last collected bill says »Til gode i alt«
  - Anna holds no slip
  - Issue rate 1 of 2027
