story: The area is mended after the statement and rate 1. Every table of the corrected statement adds up.
utility: hals
start:
  - Anna lives in 119 m² at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-10:
  # The budget was 16,66 MWh, so 15 MWh give 1.068,63 back
  - The meter at Havnegade 1 showed 115 MWh on 2026-12-31
  - Issue the statements for 2026
  - Issue rate 1 of 2027
  - Anna's last rate is for 3.578,00
2027-01-14:
  - Mend the area at Havnegade 1 to 99 m²
  - Correct the statements at Havnegade 1
  # 20 m² × 31,25 = 625,00 more
  - Anna's last statement is for -1.693,63
  - Anna expects 1.884,37 to be drawn on 2027-02-05
