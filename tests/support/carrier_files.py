"""Synthetic files in a carrier's own layouts."""

from tests.support.nights import H, workbook
from tests.support.own_files import (
    LEGS,
)

DUTIES = [
    ["From", "To", "Begin", "Finish", "Task", "Duty"],
    ["B", "A", "00:10:00", "00:40:00", "deadhead", 7],
    ["A", "A", "21:00:00", "22:00:00", "Idle", 8],
    ["A", "B", "22:00:00", "23:00:00", "service trip", 7],
    ["B", "B", "23:00:00", "00:05:00", "idle", 7],
]


def as_carrier(path, network, *days):
    """No load IDs, a clock that wraps, and a dummy location that is also a real one."""
    rows = [CARRIER]
    for each in days:
        for row in each.activities:
            window = network.loads.get(row.load)
            times = [
                time // H % 2400 for time in (row.start, row.end, *((window.eavl, window.larr) if window else (0, 0)))
            ]
            places = ["C" if place == "ROAD" else place for place in (row.origin, row.destination)]
            rows.append(
                [
                    each.driver,
                    *places,
                    *times[:2],
                    row.code,
                    *times[2:],
                    "X" if row.origin == row.destination == "ROAD" else None,
                ]
            )
    return workbook(path, Sheet1=rows)


BODY = LEGS.split("\n", 1)[1]

SAME_NIGHT = {
    "legs": LEGS,
    "German": "Fahrer;Von;Nach;Abfahrtszeit;Ankunftszeit;Ladung\n" + BODY.replace(",", ";"),
    "French": "Conducteur,Origine,Destination,Heure de départ,Heure d'arrivée,Chargement\n" + BODY,
    "Spanish": "Conductor,Origen,Destino,Hora de salida,Hora de llegada,Carga\n" + BODY,
    "Italian": "Autista,Da,A,Partenza,Arrivo,Carico\n" + BODY,
    "Dutch": "Chauffeur,Van,Naar,Vertrektijd,Aankomsttijd,Lading\n" + BODY,
    "Portuguese": "Motorista,Origem,Destino,Saída,Chegada,Carga\n" + BODY,
    "Polish": "Kierowca,Skąd,Dokąd,Wyjazd,Przyjazd,Ładunek\n" + BODY,
    "a program's": "driver_id,start_location,end_location,scheduledDeparture,scheduledArrival,load_no\n" + BODY,
    "names of places": LEGS.replace(",A,", ",ash,").replace(",B,", ",Birch,").replace(",C,", ",CEDAR,"),
    "the driver once": LEGS.replace("D1,B", ",B").replace("D1,C", ",C"),
    "any order": "\n".join(LEGS.splitlines()[line] for line in (0, 2, 3, 1)),
    "hhmm": LEGS.replace(":", ""),
    "twelve hours": LEGS.replace("20:30", "8:30 PM").replace("22:30", "10:30 PM").replace("00:45", "12:45 AM"),
    "trailer numbers": LEGS.replace("Load", "Trailer").replace(",L", ",530"),
    "no loads": "\n".join(line.rsplit(",", 1)[0] for line in LEGS.splitlines()),
    "the night's date": "Date," + LEGS.replace("\nD1", "\n2026-03-02,D1"),
    "each leg's date": "Date," + LEGS.replace("\nD1,C", "\n03.03.2026,D1,C").replace("\nD1", "\n02.03.2026,D1"),
    "stops": "Run,Seq,Stop,Arrive,Depart,Load\nD1,1,A,,20:30,L1\nD1,2,B,22:30,23:15,L2\n"
    "D1,4,A,04:00,,\nD1,3,C,00:45,01:30,L3",
    "stops with departures alone": "Tour,Haltestelle,Abfahrt\nD1,A,20:30\nD1,B,23:15\nD1,C,01:30\nD1,A,04:00",
    "a run": "Run,Stop 1,Dep 1,Stop 2,Arr 2,Dep 2,Stop 3,Arr 3,Dep 3,Stop 4,Arr 4,Dep 4,Stop 5,Arr 5\n"
    "D1,A,20:30,B,22:30,23:15,C,00:45,01:30,A,04:00,,,",
    "a run with repeated titles": "Route,Stop,Depart,Stop,Arrive,Depart,Stop,Arrive,Depart,Stop,Arrive\n"
    "D1,A,20:30,B,22:30,23:15,C,00:45,01:30,A,04:00",
}
ACTIVITIES = """Duty,Task,From,To,Begin,Finish
7,Sign on,A,A,20:00,20:15
7,Loaded run,A,B,20:30,22:30
7,Paperwork,B,B,22:45,22:50
7,Loaded run,B,C,23:15,00:45
7,Loaded run,C,A,01:30,04:00
"""

CARRIER = ["ID", "origin", "destIn", "start", "end", "code", "earl", "larr", "land"]
