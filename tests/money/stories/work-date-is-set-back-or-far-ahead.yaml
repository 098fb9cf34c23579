story: The work date is set back, and then years ahead. The office is asked before anything is issued.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rates 1, 2 and 3 of 2026 go out on time
2026-07-10:
  - The work date is set to 2026-03-31
  - Birte moves into Havnegade 1 after 2026-03-31
  - The office is told »Arbejdsdatoen er 31.03.2026, men dokument 3 er dateret 15.06.2026«
2026-07-11:
  - The work date is set to 2099-07-11
  - Give Birte a credit note for 100,00
  - The office is told »Det udstedte bliver dateret ude i fremtiden«
