"""The concepts that titles are made of, in English, German, French, Spanish, Italian, Dutch, Portuguese and Polish.

A title is read as a set of concepts: "Origin city", "Abholort" and "from_location" are all {from, place}.
"""

from functools import lru_cache
from typing import NamedTuple

from planner_gui.files.values.titles import words_of
from planner_gui.files.values.units import UNIT_WORDS

METRIC_DISTANCE_WORDS = (  # in the languages of countries that count in km
    "entfernung entfernungen distanz strecke distancia distancias distanza distanze afstand afstanden odleglosc "
    "odleglosci dystans"
)
_CONCEPTS = {
    "from": "from origin orig source src pickup pu collection collect shipper loading o von quelle abhol abholung "
    "belade beladung lade versand origine depuis enlevement origen desde recogida ritiro provenienza "
    "herkomst laad laden ophaal origem coleta recolha skad zaladunek zaladunku",
    "to": "to destination dest dst delivery deliver del dropoff drop consignee target unloading nach ziel senke liefer "
    "lieferung zustell zustellung entlade entladung empfanger vers livraison destino hasta entrega destinazione "
    "consegna naar bestemming los lossen aflever levering dokad cel rozladunek rozladunku dostawa dostawy",
    "start": "start starts starting begin begins depart departs departure departing dep dept leave leaves etd "
    "dispatch abfahrt abf ab beginn anfang debut salida inicio partenza inizio vertrek aanvang partida saida "
    "wyjazd wyjazdu odjazd odjazdu poczatek",
    "end": "end ends ending finish arrive arrives arrival arriving arr eta until ankunft ank ende bis arrivee fin "
    "llegada arrivo fine aankomst eind einde tot chegada fim przyjazd przyjazdu koniec",
    "place": "place places location locations loc site sites hub hubs terminal terminals city town stop stops station "
    "stations facility facilities node nodes point warehouse plant factory branch prefecture airport port dc ort orte "
    "standort standorte stadt halt haltestelle stelle bahnhof niederlassung lager lieu lieux ville arret gare agence "
    "etape lugar lugares ciudad parada ubicacion estacion centro almacen luogo luoghi citta localita fermata sede "
    "tappa plaats plaatsen locatie locaties stad halte local locais cidade paragem miejsce miejsca miasto "
    "przystanek lokalizacja",
    "time": "time times datetime timestamp clock zeit zeiten uhrzeit heure horaire temps hora horario tiempo ora "
    "orario tempo tijd tijdstip godzina czas",
    "date": "date datum fecha data dt",
    "id": "id ids no nr num number code codes ref reference key nummer kurzel kennung numero codigo codice numer kod",
    "name": "name names label bezeichnung nom nombre nome naam nazwa",
    "driver": "driver drivers operator employee crew fahrer chauffeur conducteur conductor chofer autista conducente "
    "bestuurder motorista kierowca",
    "duty": "duty duties run runs shift shifts roster dienst schicht vacation turno dyzur zmiana",
    "tour": "tour tours block blocks route routes job rotation umlauf touren tournee tournees ruta rutas giro "
    "percorso omloop rota trasa",
    "vehicle": "vehicle vehicles truck tractor bus unit train fahrzeug lkw zug vehicule camion tracteur vehiculo "
    "veicolo mezzo voertuig wagen veiculo caminhao pojazd",
    "trip": "trip trips journey leg legs fahrt fahrten trajet trajets course viaje viajes viaggio corsa rit ritten "
    "viagem kurs",
    "load": "load loads shipment shipments order orders freight consignment request requests requirement requirements "
    "demand ladung ladungen auftrag auftrage sendung sendungen chargement chargements commande commandes envoi carga "
    "cargas pedido pedidos envio envios carico carichi ordine ordini spedizione lading ladingen zending zendingen "
    "opdracht opdrachten ladunek ladunki zlecenie zlecenia",
    "trailer": "trailer trailers trlr equipment container auflieger anhanger wechselbrucke remorque remorques remolque "
    "remolques rimorchio rimorchi oplegger reboque naczepa",
    "type": "type types kind category typ art tipo soort rodzaj",
    "activity": "activity task event action work status empty aktivitat tatigkeit activite tache actividad tarea "
    "attivita activiteit taak atividade czynnosc",
    "ready": "ready available avail availability release released bereit verfugbar pret disponible disponibilite listo "
    "disponibile pronto beschikbaar gereed disponivel gotowy dostepny",
    "due": "due deadline by cutoff required promised committed fallig frist termin echeance limite plazo vencimiento "
    "scadenza entro prazo",
    "early": "early earliest first fruh fruheste fruhester fruhestens temprano presto vroegst vroegste cedo "
    "najwczesniej",
    "late": "late latest last spat spateste spatester spatestens tard tarde tardi laatst laatste uiterlijk najpozniej",
    "window": "window tw slot appointment appt fenster fenetre creneau ventana finestra venster janela okno",
    "distance": f"distance distances dist length {METRIC_DISTANCE_WORDS}",
    "duration": "duration durations dura dauer duree duracion durata duur duracao",
    "drive": "drive driving travel transit running fahr lenk reise conduite parcours conduccion guida percorrenza "
    "rij reis jazdy przejazdu",
    "road": "road roads lane lanes arc arcs edge edges link links strecken relation relationen liaison liaisons "
    "carreteras tramo tramos tratta tratte wegen estradas drogi",
    "lat": "lat latitude breite breitengrad latitud latitudine breedtegraad szerokosc",
    "lon": "lon lng long longitude lange langengrad longitud longitudine lengtegraad dlugosc",
    "sequence": "sequence seq step position pos reihenfolge folge ordre orden secuencia sequenza volgorde volgnummer "
    "sequencia kolejnosc lp",
    "home": "domicile domiciles dom home base based depot depots garage heimat deposito standplaats baza",
    "planned": "planned plan scheduled schedule sched timetable soll geplant geplante fahrplan prevu prevue planning "
    "prevista previsto programada gepland geplande planowany planowana",
    "max": "max maximum longest most maximal maximale maxima maximo massima maks",
    "min": "minimum guarantee guaranteed fewest least",
    "day": "day tag jour journee dia jornada giorno dag dzien",
    "open": "open opens opening offnet offnung geoffnet ouverture apertura abertura otwarcie",
    "close": "close closes closing schliesst schluss fermeture cierre chiusura sluit sluiting fecho zamkniecie",
    "door": "door doors dock docks bays tore rampen quais muelles baie docas",
    "turn": "turn turnaround handling hook dwell rustzeit",
    "wash": "wash wasche lavage lavado lavaggio",
    "yard": "yard override hof",
    "double": "double doubles doubleable doubled pup",
    "count": "count quantity qty anzahl quantite cantidad quantita aantal quantidade liczba",
    "break": "break breaks pause pausen pausa pausas pauze przerwa",
    "meal": "meal lunch mahlzeit repas comida pasto",
    "pattern": "combo pattern",
    "rule": "rule rules regeln regles reglas regole regels regras",
    "setting": "setting settings options einstellungen parametres ajustes impostazioni instellingen ustawienia",
    "cost": "cost costs rate rates price kosten preis cout couts prix costes costos precio costi prezzo custos koszty",
    "weight": "weight gewicht poids peso waga",
    # These make a title about something else: "Origin state" is not where a leg starts.
    "other": "actual ist real reel reelle effettiva werkelijk delay state province country zip postal postcode plz "
    "address adresse street phone email note notes comment remarks offset utc zone timezone mid platform fuel energy "
    "soc volume pallets customer total",
}
_ALONE = {  # too common to count as a part of a longer title
    "from": "de da van z od",
    "to": "a para do",
    "start": "out std",
    "end": "in an sta",
}
_FILLER_WORDS = "of the at in per de du des d l le la el del di da do der die das van voor au plus"
_FILLERS = frozenset(_FILLER_WORDS.split())
_CONCEPT_OF = {word: concept for concept, words in _CONCEPTS.items() for word in words.split()}
_CONCEPT_ALONE = {word: concept for concept, words in _ALONE.items() for word in words.split()}
_WEIGHT_WORDS = ("kg", "kgs", "lb", "lbs", "tonnes")
_MOST_DIGITS = 3  # a longer number in a title is not that of a stop or a load

# The limits on splitting a compound word, in letters. The upper ones keep it quick.
_SHORTEST_HEAD = 3
_LONGEST_HEAD = 20
_SHORTEST_TAIL = 2
_LONGEST_COMPOUND = 39
_LINKING_LETTERS = "se"  # may stand between the parts: Abfahrt-s-zeit


class TitleMeaning(NamedTuple):
    """What the words of a title say."""

    concepts: frozenset[str]
    unknown: int  # the number of words that mean nothing here
    number: int | None  # as in "Stop 2"


@lru_cache(maxsize=4096)
def understood(title: str) -> TitleMeaning:
    words = _joined(words_of(title))
    number = next((int(word) for word in words if word.isdecimal() and len(word) <= _MOST_DIGITS), None)
    words = [word for word in words if not word.isdecimal()]
    if len(words) == 1 and words[0] in _CONCEPT_ALONE:
        return TitleMeaning(frozenset([_CONCEPT_ALONE[words[0]]]), 0, number)
    concepts = set()
    if "#" in title or "°" in title:  # "Load #", "N°"
        concepts.add("id")
    unknown = 0
    for position, word in enumerate(words):
        is_filler = word in _FILLERS and not (position == 0 and word in _CONCEPT_OF)
        if word == "min" and position == 0 and len(words) > 1:  # elsewhere it means minutes
            concepts.add("min")
        elif word in _WEIGHT_WORDS:
            concepts.add("weight")
        elif word == "tot" and "plus" in words:  # "au plus tôt"
            concepts.add("early")
        elif is_filler or word in UNIT_WORDS:
            continue
        elif own := _concepts_of(word):
            concepts.update(own)
        else:
            unknown += 1
    return TitleMeaning(frozenset(concepts), unknown, number)


def _joined(words: list[str]) -> list[str]:
    """Makes one word of `pick up` and of `drop off`."""
    result: list[str] = []
    for word in words:
        if result and word in ("up", "off") and result[-1] + word in _CONCEPT_OF:
            result[-1] += word
        else:
            result.append(word)
    return result


def _concepts_of(word: str) -> list[str]:
    """The concept of a word, or those of the words that it is compounded of: Abfahrtszeit, driverid."""
    if word in _CONCEPT_OF:
        return [_CONCEPT_OF[word]]
    if len(word) > _LONGEST_COMPOUND:
        return []
    longest = min(len(word) - _SHORTEST_TAIL, _LONGEST_HEAD)
    for length in range(longest, _SHORTEST_HEAD - 1, -1):
        head = word[:length]
        tail = word[length:]
        if head not in _CONCEPT_OF:
            continue
        rest = _concepts_of(tail)
        if not rest and tail[0] in _LINKING_LETTERS and len(tail) > _SHORTEST_HEAD:
            rest = _concepts_of(tail[1:])
        if rest:
            return [_CONCEPT_OF[head], *rest]
    return []
