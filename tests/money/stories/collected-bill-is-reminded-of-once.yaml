story: A collected bill that is not paid gets one reminder, whose slip replaces it.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
  - Anna stops paying
  - Rate 1 of 2026 goes out on time
2026-02-20:
  - Send the reminders that are ticked
  - Anna pays again
  - Anna pays all that is overdue
2026-03-15:
  - Anna owes 0,00
