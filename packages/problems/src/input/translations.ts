/**
 * Headings in German, French, Spanish, Italian, Portuguese, Dutch, Polish and the Nordic languages,
 * and rarer English ones. They are written as `wordsOf` gives them.
 */
const TERMS: Readonly<Record<string, string>> = {
  name: `nom, nombre, nome, naam, nazwa, navn, namn, bezeichnung, designation, descripcion, descrizione,
    descricao, omschrijving, ort, stadt, kunde, ville, lieu, client, ciudad, lugar, cliente, citta, cidade,
    plaats, klant, miasto, teil, artikel, piece, article, pieza, articulo, pezzo, articolo, peca, onderdeel,
    aufgabe, vorgang, tache, tarea, attivita, tarefa, taak, zadanie, title, address, site, station`,
  x: 'x koordinate, rechtswert, coordonnee x, coordenada x, coordinata x, pos x, x pos, x position, coord x',
  y: 'y koordinate, hochwert, coordonnee y, coordenada y, coordinata y, pos y, y pos, y position, coord y',
  latitude:
    'breitengrad, geographische breite, latitud, latitudine, breedtegraad, szerokosc geograficzna, breddegrad',
  longitude: `langengrad, laengengrad, geographische lange, longitud, longitudine, lengtegraad,
    długosc geograficzna, lengdegrad, længdegrad`,
  position:
    'koordinaten, coordonnees, coordenadas, coordinate, coordinaten, wspołrzedne, koordinater',
  width: 'breite, largeur, ancho, anchura, larghezza, largura, breedte, szerokosc, bredd, bredde',
  height: 'hohe, hoehe, hauteur, alto, altura, altezza, hoogte, wysokosc, hojd, højde, høyde',
  depth:
    'tiefe, profondeur, fondo, profundidad, profondita, profundidade, diepte, głebokosc, djup, dybde',
  length:
    'lange, laenge, longueur, largo, longitud, lunghezza, comprimento, lengte, długosc, langd, længde, lengde',
  quantity: `anzahl, menge, stuck, stueck, stuckzahl, stk, quantite, qte, cantidad, cant, unidades, quantita,
    qta, quantidade, qtd, aantal, stuks, ilosc, liczba, szt, antal, antall, units`,
  rotate: 'drehen, drehbar, pivoter, girar, rotar, ruotare, draaien, draaibaar, obrot',
  grain: 'maserung, faserrichtung, fil, sens du fil, veta, venatura, veio, nerf, słoje',
  demand:
    'bedarf, menge, gewicht, demande, poids, demanda, peso, domanda, vraag, zapotrzebowanie, waga',
  window:
    'zeitfenster, creneau, fenetre horaire, ventana horaria, horario, fascia oraria, janela, tijdvenster',
  open: 'von, ab, debut, desde, dalle, van, od',
  close: 'bis, fin, hasta, alle, ate, tot',
  service: 'servicezeit, standzeit, dauer, duree, servicio, servizio, servico',
  duration: 'dauer, duree, duracion, durata, duracao, duur, czas trwania, varaktighet, varighed',
  resource: 'ressource, maschine, recurso, maquina, risorsa, macchina, zasob, maszyna, resurs',
  predecessors:
    'vorganger, predecesseurs, predecesoras, predecessori, predecessoras, voorgangers, poprzedniki',
  release: 'freigabe, fruhester start, disponibilite, disponible, rilascio',
  due: 'fallig, termin, echeance, vencimiento, fecha limite, scadenza, prazo',
  total: `total, totals, grand total, subtotal, sub total, subtotals, sum, summe, gesamt, gesamtsumme, zwischensumme,
    insgesamt, somme, totaux, sous total, suma, totale, somma, soma, totaal, som, razem, summa, totalt, i alt`,
  yes: 'yes, y, true, 1, x, ja, j, oui, si, sim, tak, wahr, vrai',
  no: 'no, n, false, 0, none, nein, non, nao, nee, nie, nej, nei, falsch, faux',
};

/** By role, and for the words `total`, `yes` and `no`. */
export const TRANSLATIONS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries(TERMS).map(([key, terms]: [string, string]): [string, string[]] => [
    key,
    terms.split(/,\s+/),
  ]),
);

export function means(words: string, key: 'total' | 'yes' | 'no'): boolean {
  return TRANSLATIONS.get(key)?.includes(words) === true;
}
