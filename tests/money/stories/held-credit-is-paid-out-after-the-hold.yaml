story: A credit is held while her account is on hold. She is told before it is paid out.
utility: aalborg
start:
  - Anna lives at Havnegade 1
2026-02-01:
  - Put Anna on hold
  - Give Anna a credit note for 500,00
  - The payout list has nothing for Anna
2026-03-01:
  - Lift the hold on Anna
  - Send the payment notices
  - Pay out what is ready
  - Anna has got 500,00 back
