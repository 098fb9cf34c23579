# Nationalbanken's lending rate in per cent, as it stood on the first day of each half-year (renteloven § 5).
# `verified` rows match forbrug.dk. The others come from unofficial sources only: check them against
# Statistikbanken's table DNRENTD. The office corrects, confirms and adds rows under Indstillinger.
rates:
  - {first: 2020-01-01, percent: 0.05, verified: true}
  - {first: 2020-07-01, percent: 0.05, verified: true}
  - {first: 2021-01-01, percent: 0.05, verified: true}
  - {first: 2021-07-01, percent: -0.35, verified: true}
  - {first: 2022-01-01, percent: -0.45, verified: true}
  - {first: 2022-07-01, percent: -0.45, verified: true}
  - {first: 2023-01-01, percent: 1.90, verified: true}
  - {first: 2023-07-01, percent: 3.25, verified: true}
  - {first: 2024-01-01, percent: 3.75, verified: false}
  - {first: 2024-07-01, percent: 3.50, verified: false}
  - {first: 2025-01-01, percent: 2.75, verified: false}
  - {first: 2025-07-01, percent: 1.75, verified: false}
  - {first: 2026-01-01, percent: 1.75, verified: false}
  - {first: 2026-07-01, percent: 2.00, verified: false}  # sources disagree on this one
