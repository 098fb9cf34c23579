story: Heat rises by a fifth from 1 July. Huskeliste gives the earliest deadline, and only the rates from July rise.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2026-03-01:
  - The price of heat becomes 618 from 2026-07-01
  - Huskeliste says »01.04.2026«
  - Announce the prices and rates from 2026-07-01
  - Anna's last letter says »4.179,00«
2026-03-20:
  - Anna's last rate is for 4.179,00
2026-06-20:
  # July to December is 7.275 kWh of the budget, at 128,75 more a MWh: 936,66 on the last two rates
  - Anna's last rate is for 4.647,00
