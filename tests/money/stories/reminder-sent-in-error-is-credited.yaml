story: She is reminded of a rate, but turns out to have moved before it. Neither the fee nor the interest stands.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rates 1 and 2 of 2026 go out on time
2026-03-01:
  - Anna stops paying
2026-06-20:
  - Send Anna a reminder
  - Credit Anna's last reminder
  - Anna owes 4.179,00
2026-06-21:
  - Send Anna a reminder
2026-06-25:
  - Birte moves into Havnegade 1 after 2026-03-31
  - The meter at Havnegade 1 showed 104,575 MWh on 2026-03-31
  - Issue the final statement at Havnegade 1 up to 2026-03-31
  # 90 days and 4,575 MWh cost 4.178,04, and she has paid 4.179,00
  - Anna has 0,96 to her credit
