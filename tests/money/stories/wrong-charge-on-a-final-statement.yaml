story: A wrong charge has got onto a final statement. The statement is credited, the charge removed, and she is settled anew.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rate 1 of 2026 goes out on time
2026-03-01:
  - Put 8.000,00 plus VAT on Anna's next statement at Havnegade 1
2026-04-01:
  - Birte moves into Havnegade 1 after 2026-03-31
  - The meter at Havnegade 1 showed 106 MWh on 2026-03-31
  - Issue the final statement at Havnegade 1 up to 2026-03-31
  # 90 days and 6 MWh cost 5.095,38, and she has paid 4.179,00
  - Anna's slips ask for 10.916,38
2026-04-08:
  - Credit Anna's last statement
  - Anna holds no slip
  - Remove the waiting charges at Havnegade 1
  - Issue the final statement at Havnegade 1 up to 2026-03-31
  - Anna's slips ask for 916,38
