story: A conto is imported in March, and again in August. Only rate 4 is left to bill.
utility: hals
2026-03-01:
  - Import Anna at Havnegade 1, who has been billed 4.200,00 a conto
2026-08-10:
  - Import Anna at Havnegade 1, who has been billed 12.600,00 a conto
  - The program refuses to »Issue rate 2 of 2026«
  - The program refuses to »Issue rate 3 of 2026«
  - Issue rate 4 of 2026
  - Anna's last rate is for 4.116,25
