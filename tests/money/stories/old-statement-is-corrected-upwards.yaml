story: In 2031 the statement for 2026 is corrected upwards. The office is warned first that the claim may have lapsed.
utility: hals
start:
  - Anna lives at Havnegade 1
2027-01-10:
  - The meter at Havnegade 1 showed 118 MWh on 2026-12-31
  - Issue the statements for 2026
2031-03-01:
  # 100 m² more at 31,25 is 3.125,00
  - Mend the area at Havnegade 1 to 230 m²
  - Look for statements to correct at Havnegade 1
  - The office is told »foræld«
  - Correct the statements at Havnegade 1
  - The office is told »foræld«
  - Anna's slips ask for 3.125,00
