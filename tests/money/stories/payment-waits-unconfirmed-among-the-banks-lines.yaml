story: She pays on time, but her bank line is imported and not confirmed. She is held back from the reminders.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rate 1 of 2026 goes out on time
2026-02-01:
  - The office leaves the bank's lines unconfirmed
2026-03-20:
  - Anna owes 4.179,00
  - Nobody is ticked for a reminder
  - Confirm the bank's lines
  - Anna owes 0,00
