story: A credit is corrected down after Betalingsservice was told to pay it out. She hears at once that some must come back.
utility: hals
start:
  - Credits are paid out through Betalingsservice
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-12:
  # 5 MWh cost 8.218,75, which leaves 8.497,50, and rate 1 takes 2.055,00 of that
  - The meter at Havnegade 1 showed 105 MWh on 2026-12-31
  - Issue the statements for 2026
  - Issue rate 1 of 2027
  - Send the 0601 for 2027-02-05
2027-01-28:
  - The meter at Havnegade 1 showed 106 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna's last letter says »643,75 kr. af den skal du betale tilbage«
2027-02-10:
  - Anna has got 6.442,50 back
  - Send the payment notices
  - Anna is asked for just what she owes
  - Anna owes 643,75
