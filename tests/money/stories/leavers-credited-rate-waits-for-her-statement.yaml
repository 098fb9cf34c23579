story: A leaver's rate is credited after she has paid it. The money is held until her final statement.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna gives her bank account
  - Rates 1 and 2 of 2026 go out on time
2026-04-20:
  - Birte moves into Havnegade 1 after 2026-03-31
  - Anna has 4.179,00 to her credit
  - The payout list has nothing for Anna
2026-04-25:
  - The meter at Havnegade 1 showed 108 MWh on 2026-03-31
  - Issue the final statement at Havnegade 1 up to 2026-03-31
  - Anna holds no slip
  - Pay out what is ready
  - Anna has got 1.975,12 back
