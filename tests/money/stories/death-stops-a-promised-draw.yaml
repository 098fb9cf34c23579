story: She dies after rate 2 is billed. Nothing is drawn, and the estate is asked for the rest only when it is closed.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rate 1 of 2026 goes out on time
2026-03-10:
  - Issue rate 2 of 2026
2026-03-20:
  - The meter at Havnegade 1 showed 110 MWh on 2026-03-14
  - Anna dies on 2026-03-14, and Bo stays on
  - Anna's last credit note says »Der trækkes ikke noget via Betalingsservice 7. april 2026«
  - Anna expects no draw on 2026-04-07
  - Issue the statement and the claim to Anna's estate
  - Anna's last statement says »Opgørelse til dødsboet«
  - Anna's last statement does not say »Du skal betale«
  - Anna's last letter says »Anmeldelse af krav i dødsboet«
  - Anna holds no slip
  # 10 MWh at 643,75 and a fifth of a year's 5.000,00 in fixed charges, less rate 1 of 4.179,00
  - The claim on Anna's estate is 3.258,50
2026-08-01:
  - Nobody is ticked for a reminder
  - Close Anna's estate
  - Anna's slips ask for 3.258,50
