"""Small files to import, and what the data file holds afterwards."""

import json
import sqlite3
from contextlib import closing
from decimal import Decimal

from fjvdesk.office.importing.flow import ImportRequest, import_table

REGISTER = "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning"
SOEREN = "1001;0001;Søren Kjærgaard;Havnegade 12;9370;Hals;142;0;07123451;kWh;01.06.2019"
AASE = "1002;0002;Åse Bækgård;Torvet 4, 1. th;9370;Hals;96;0;07123452;MWh;13.06.2019"
READINGS = "Målernr;Dato;Energi;Enhed;Volumen"
_FACTS = ("customer", "property", "installation", "premises", "tenancy", "ownership", "meter", "instalment")


def written(office, *lines, name="fil.csv", encoding="utf-8"):
    path = office.path.with_name(name)
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode(encoding))
    return path


def take(office, *lines, kind=None, mode="all", **answers):
    """Imports these lines, or the file that is given in their place."""
    path = written(office, *lines) if isinstance(lines[0], str) else lines[0]
    return (office.read if mode == "preview" else office.run)(
        import_table, ImportRequest(path, kind, answers=answers), mode
    )


def problems(office, *lines, **answers):
    return dict(take(office, *lines, mode="preview", **answers).problems)


def rows(office, query):
    with closing(sqlite3.connect(office.path)) as connection:
        return connection.execute(query).fetchall()


def facts(office):
    return {table: rows(office, f"SELECT * FROM {table}") for table in (*_FACTS, "earlier_use", "reading")}


def readings(office):
    """Each as "meter day energy volume e8 e9", without the registers that it lacks."""
    query = "SELECT number, day, energy, volume, e8, e9 FROM reading JOIN meter ON id = meter_id ORDER BY 1, 2"
    return [
        " ".join([number, day, *(f"{Decimal(each).scaleb(-6).normalize():f}" for each in values if each is not None)])
        for number, day, *values in rows(office, query)
    ]


def bbr_row(key, status, **fields):
    return {"id_lokalId": key, "status": status, "registreringFra": "2017-06-02T12:29:37Z", **fields}


def bbr_folder(folder):
    """BFE 77: a house of 150 m², of which 40 in the attic and 10 in an 80 m² basement, and a garage."""
    house = {"grund": "G1", "byg021BygningensAnvendelse": "120", "byg041BebyggetAreal": 100}
    entities = {
        "Ejendomsrelation": [bbr_row("e1", "7", bfeNummer=77), bbr_row("e2", "7", bfeNummer=78)],
        "Grund": [bbr_row("g1", "7", bestemtFastEjendom="e1")],
        "Bygning": [
            bbr_row("b1", "6", **house, byg039BygningensSamledeBoligAreal=150, virkningTil=None),
            bbr_row("b1", "6", **house, byg039BygningensSamledeBoligAreal=110, virkningTil="2011-08-10T13:31:29Z"),
            bbr_row("b2", "6", grund="g1", byg021BygningensAnvendelse="910", byg041BebyggetAreal=30, byg044Udhus=9),
            bbr_row("b3", "10", **house, byg039BygningensSamledeBoligAreal=-107),
        ],
        "Etage": [
            bbr_row("f1", "6", bygning="b1", eta006Betegnelse="kl", eta020Areal=80, eta023BeboelseIKaelder=10),
            bbr_row("f2", "6", bygning="b1", eta006Betegnelse="01", eta020Areal=55, eta021Udnyttet=40),
        ],
    }
    folder.mkdir()
    for name, held in entities.items():
        (folder / f"{name}.json").write_text(json.dumps({f"{name}List": held}), encoding="utf-8")
    return folder
