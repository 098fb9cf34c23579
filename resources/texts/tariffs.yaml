price_notice:
  name: Varsel om prisstigning, afslutning
  text: >-
    Du skal ikke gøre noget. Du kan få hele takstbladet hos os, og du kan opsige aftalen efter vores
    bestemmelser.
