story: She moves to another of the utility's houses. The final statement and the payout list agree on her credit.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Birte lives at Havnegade 2
  - Rates 1, 2 and 3 of 2026 go out on time
2026-08-02:
  - Anna moves into Havnegade 2 after 2026-07-31
  - Cecilie moves into Havnegade 1 after 2026-07-31
  - The meter at Havnegade 1 showed 107 MWh on 2026-07-31
  - Issue the final statement at Havnegade 1 up to 2026-07-31
  # 212 days and 7 MWh cost 7.410,36, and she has paid 12.537,00
  - Anna expects 5.126,64 back
  - The payout list has for Anna what her letters promise
