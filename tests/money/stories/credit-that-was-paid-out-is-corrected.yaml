story: A credit has been paid out, and is then corrected away. What the letter asks for is what is collected.
utility: kalundborg
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2024 go out on time
2025-01-15:
  - The meter at Havnegade 1 showed 105 MWh on 2024-12-31
  - Issue the statements for 2024
  - Issue rate 1 of 2025
2025-01-20:
  - Pay out what is ready
2025-02-03:
  - The meter at Havnegade 1 showed 115 MWh on 2024-12-31
  - Correct the statements at Havnegade 1
  - Anna expects 7.762,50 to be drawn on 2025-03-01
  # The figure holds rate 1 already
  - Anna's last letter does not say »sammen med rate 1«
  - Send the 0601 for 2025-03-01
2025-03-20:
  - 7.762,50 was drawn from Anna for 2025-03-01
  - Anna owes 0,00
