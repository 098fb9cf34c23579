story: The heat was back after two days, but nobody recorded it. The owner's statement is credited, and the reopening entered.
utility: aulum
start:
  - Anna lives at Havnegade 1
  - Oda owns Havnegade 1
  - The rates of 2025 go out on time
2025-08-01:
  - Anna stops paying
2025-10-20:
  - Send Anna a reminder
2025-11-05:
  - Send Anna a shut-off notice
2025-12-08:
  - Shut off Anna's heat
2026-01-15:
  - The meter at Havnegade 1 showed 118 MWh on 2025-12-31
  - Issue the statements for 2025
2026-01-20:
  - Credit Oda's last statement
  - Oda owes 0,00
  - Oda holds no slip
  - Reopen Havnegade 1 from 2025-12-10
  - Issue the statements for 2025
  - Oda's last letter says »09.12.2025«
