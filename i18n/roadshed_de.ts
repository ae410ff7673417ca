<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de">
 <context>
  <name>Roadshed</name>
  <message>
   <source>Roadshed has no list of packages for {kind}.</source>
   <translation>Roadshed hat keine Paketliste für {kind}.</translation>
  </message>
  <message>
   <source>{file} is not an offline bundle of Roadshed, or it is damaged.</source>
   <translation>{file} ist kein Offline-Paket von Roadshed oder ist beschädigt.</translation>
  </message>
  <message>
   <source>The engine needs {needed} MB in {folder}, where {free} MB are free.</source>
   <translation>Die Engine braucht {needed} MB in {folder}; dort sind {free} MB frei.</translation>
  </message>
  <message>
   <source>The Python in {folder} does not run on this computer.</source>
   <translation>Das Python in {folder} läuft auf diesem Rechner nicht.</translation>
  </message>
  <message>
   <source>The engine in {folder} is in use. Close every other QGIS, and try again.</source>
   <translation>Die Engine in {folder} wird gerade benutzt. Schließen Sie jedes andere QGIS und versuchen Sie es erneut.</translation>
  </message>
  <message>
   <source>No Python was found for the engine.</source>
   <translation>Es wurde kein Python für die Engine gefunden.</translation>
  </message>
  <message>
   <source>The bundle is for {kind}, and no such Python was found. Choose that Python, or make a bundle for this computer's: {found}.</source>
   <translation>Das Offline-Paket ist für {kind}, und ein solches Python wurde nicht gefunden. Wählen Sie dieses Python oder erstellen Sie ein Paket für das dieses Rechners: {found}.</translation>
  </message>
  <message>
   <source>{file} is not a Python that runs.</source>
   <translation>{file} ist kein lauffähiges Python.</translation>
  </message>
  <message>
   <source>The engine cannot use {file} ({kind}). It needs a Python of its own with the module venv, such as the standard Python {version}.</source>
   <translation>Die Engine kann {file} ({kind}) nicht verwenden. Sie braucht ein eigenständiges Python mit dem Modul venv, etwa das übliche Python {version}.</translation>
  </message>
  <message>
   <source>Roadshed's engine is not set up. Open the Roadshed panel in QGIS to set it up.</source>
   <translation>Die Engine von Roadshed ist nicht eingerichtet. Öffnen Sie dazu das Roadshed-Bedienfeld in QGIS.</translation>
  </message>
  <message>
   <source>Cannot start the engine with {file}: {cause}</source>
   <translation>Die Engine lässt sich mit {file} nicht starten: {cause}</translation>
  </message>
  <message>
   <source>The engine cannot start: {cause}</source>
   <translation>Die Engine startet nicht: {cause}</translation>
  </message>
  <message>
   <source>The engine stopped, perhaps for lack of memory.</source>
   <translation>Die Engine wurde beendet, vielleicht aus Speichermangel.</translation>
  </message>
  <message>
   <source>Set up Roadshed</source>
   <translation>Roadshed einrichten</translation>
  </message>
  <message>
   <source>Set up</source>
   <translation>Einrichten</translation>
  </message>
  <message>
   <source>Choose a Python…</source>
   <translation>Python wählen…</translation>
  </message>
  <message>
   <source>Use an offline bundle…</source>
   <translation>Offline-Paket verwenden…</translation>
  </message>
  <message>
   <source>Choose the program python.exe or python3</source>
   <translation>Das Programm python.exe oder python3 wählen</translation>
  </message>
  <message>
   <source>Choose an offline bundle</source>
   <translation>Offline-Paket wählen</translation>
  </message>
  <message>
   <source>Offline bundles (*.zip)</source>
   <translation>Offline-Pakete (*.zip)</translation>
  </message>
  <message>
   <source>Roadshed's engine has to be set up once. QGIS's own Python is not changed.</source>
   <translation>Die Engine von Roadshed muss einmal eingerichtet werden. Das Python von QGIS wird nicht verändert.</translation>
  </message>
  <message>
   <source>This version of Roadshed needs other packages for its engine.</source>
   <translation>Diese Version von Roadshed braucht andere Pakete für ihre Engine.</translation>
  </message>
  <message>
   <source>The Python that the engine was set up with is gone, as happens when QGIS is upgraded. Your projects, sites and networks are kept.</source>
   <translation>Das Python, mit dem die Engine eingerichtet wurde, ist nicht mehr da, etwa nach einer Aktualisierung von QGIS. Ihre Projekte, Standorte und Netze bleiben erhalten.</translation>
  </message>
  <message>
   <source>The engine is set up afresh. Your projects, sites and networks are kept.</source>
   <translation>Die Engine wird neu eingerichtet. Ihre Projekte, Standorte und Netze bleiben erhalten.</translation>
  </message>
  <message>
   <source>It uses Python {version} at {file}.</source>
   <translation>Sie verwendet Python {version} unter {file}.</translation>
  </message>
  <message>
   <source>This computer has no Python that the engine can use. Roadshed downloads the tool uv, and with it a private Python {version}: about 50 MB together.</source>
   <translation>Dieser Rechner hat kein Python, das die Engine verwenden kann. Roadshed lädt das Werkzeug uv und damit ein eigenes Python {version} herunter: zusammen etwa 50 MB.</translation>
  </message>
  <message>
   <source>No Python was found that can set it up. On Debian and Ubuntu, install the package python3-venv. Elsewhere, install Python {version} and choose it here.</source>
   <translation>Es wurde kein Python gefunden, das sie einrichten kann. Installieren Sie unter Debian und Ubuntu das Paket python3-venv. Installieren Sie sonst Python {version} und wählen Sie es hier.</translation>
  </message>
  <message>
   <source>The packages are still there, so nothing is downloaded.</source>
   <translation>Die Pakete sind noch da; es wird nichts heruntergeladen.</translation>
  </message>
  <message>
   <source>The packages come from {file}, and need up to {room} MB in {folder}.</source>
   <translation>Die Pakete kommen aus {file} und brauchen bis zu {room} MB in {folder}.</translation>
  </message>
  <message>
   <source>The packages are downloaded, and need about 1 GB in {folder}.</source>
   <translation>Die Pakete werden heruntergeladen und brauchen etwa 1 GB in {folder}.</translation>
  </message>
  <message>
   <source>The {count} packages are a download of {size} MB, and need up to {room} MB in {folder}.</source>
   <translation>Für die {count} Pakete werden {size} MB heruntergeladen; sie brauchen bis zu {room} MB in {folder}.</translation>
  </message>
  <message>
   <source>Save the raster {name} as a GeoTIFF first.</source>
   <translation>Speichern Sie das Raster {name} zuerst als GeoTIFF.</translation>
  </message>
  <message>
   <source>Looking for Python</source>
   <translation>Python wird gesucht</translation>
  </message>
  <message>
   <source>Setting up the engine</source>
   <translation>Engine wird eingerichtet</translation>
  </message>
  <message>
   <source>Compiling the further tools</source>
   <translation>Weitere Werkzeuge werden kompiliert</translation>
  </message>
  <message>
   <source>Getting Python</source>
   <translation>Python wird geholt</translation>
  </message>
  <message>
   <source>Making the environment</source>
   <translation>Umgebung wird angelegt</translation>
  </message>
  <message>
   <source>Downloading</source>
   <translation>Download läuft</translation>
  </message>
  <message>
   <source>Unpacking</source>
   <translation>Entpacken</translation>
  </message>
  <message>
   <source>{step}: {done} of {total} MB</source>
   <translation>{step}: {done} von {total} MB</translation>
  </message>
  <message>
   <source>The engine's packages did not install: {cause}</source>
   <translation>Die Pakete der Engine ließen sich nicht installieren: {cause}</translation>
  </message>
  <message>
   <source>Reading the layer</source>
   <translation>Layer wird gelesen</translation>
  </message>
  <message>
   <source>Cannot read the layer {name}: {cause}</source>
   <translation>Der Layer {name} lässt sich nicht lesen: {cause}</translation>
  </message>
  <message>
   <source>Roadshed: {task}</source>
   <translation>Roadshed: {task}</translation>
  </message>
  <message>
   <source>The demand was not read. Choose its layer or its field again.</source>
   <translation>Die Nachfrage wurde nicht gelesen. Wählen Sie ihren Layer oder ihr Feld erneut.</translation>
  </message>
  <message>
   <source>Reading the demand</source>
   <translation>Nachfrage wird gelesen</translation>
  </message>
  <message>
   <source>Cover</source>
   <translation>Abdeckung</translation>
  </message>
  <message>
   <source>What if</source>
   <translation>Szenarien</translation>
  </message>
  <message>
   <source>Districts</source>
   <translation>Bezirke</translation>
  </message>
  <message>
   <source>More</source>
   <translation>Mehr</translation>
  </message>
  <message>
   <source>Undo</source>
   <translation>Rückgängig</translation>
  </message>
  <message>
   <source>Redo</source>
   <translation>Wiederholen</translation>
  </message>
  <message>
   <source>Help</source>
   <translation>Hilfe</translation>
  </message>
  <message>
   <source>Open the manual at the page for this tab</source>
   <translation>Das Handbuch auf der Seite zu diesem Reiter öffnen</translation>
  </message>
  <message>
   <source>Nothing has been changed.</source>
   <translation>Es wurde nichts geändert.</translation>
  </message>
  <message>
   <source>Nothing has been undone.</source>
   <translation>Es wurde nichts rückgängig gemacht.</translation>
  </message>
  <message>
   <source>Cancel the background work</source>
   <translation>Die Arbeit im Hintergrund abbrechen</translation>
  </message>
  <message>
   <source>Stop what is running. Your roads, sites and settings are kept.</source>
   <translation>Die laufende Arbeit abbrechen. Straßen, Standorte und Einstellungen bleiben erhalten.</translation>
  </message>
  <message>
   <source>Analyses</source>
   <translation>Analysen</translation>
  </message>
  <message>
   <source>Nearest sites</source>
   <translation>Nächste Standorte</translation>
  </message>
  <message>
   <source>Regions</source>
   <translation>Gebiete</translation>
  </message>
  <message>
   <source>Service areas</source>
   <translation>Einzugsbereiche</translation>
  </message>
  <message>
   <source>Matrix</source>
   <translation>Matrix</translation>
  </message>
  <message>
   <source>Dispatch replay</source>
   <translation>Einsatzsimulation</translation>
  </message>
  <message>
   <source>Set Measure to Time first, on the Set up tab.</source>
   <translation>Stellen Sie zuerst auf dem Reiter Einrichten das Maß auf Zeit.</translation>
  </message>
  <message>
   <source>Switch on QGIS's Processing plugin first.</source>
   <translation>Aktivieren Sie zuerst die QGIS-Erweiterung Verarbeitung.</translation>
  </message>
  <message>
   <source>Copying the sites</source>
   <translation>Standorte werden kopiert</translation>
  </message>
  <message>
   <source>Circles and detours</source>
   <translation>Kreise und Umwege</translation>
  </message>
  <message>
   <source>Circles</source>
   <translation>Kreise</translation>
  </message>
  <message>
   <source>Show the separator circles</source>
   <translation>Die Separatorkreise zeigen</translation>
  </message>
  <message>
   <source>The points to separate</source>
   <translation>Die zu trennenden Punkte</translation>
  </message>
  <message>
   <source>Sites</source>
   <translation>Standorte</translation>
  </message>
  <message>
   <source>Levels:</source>
   <translation>Ebenen:</translation>
  </message>
  <message>
   <source>The number of levels of the tree to show</source>
   <translation>So viele Ebenen des Baums werden gezeigt</translation>
  </message>
  <message>
   <source>Detour</source>
   <translation>Umweg</translation>
  </message>
  <message>
   <source>Hover for the nearest site in a straight line, and by road</source>
   <translation>Zeigt unter dem Mauszeiger den nächsten Standort nach Luftlinie und auf der Straße</translation>
  </message>
  <message>
   <source>Write the detour ratios to a GeoPackage, and add it to the project</source>
   <translation>Die Umwegfaktoren in ein GeoPackage schreiben und dem Projekt hinzufügen</translation>
  </message>
  <message>
   <source>Export detours</source>
   <translation>Umwege exportieren</translation>
  </message>
  <message>
   <source>This network has no coordinates.</source>
   <translation>Dieses Netz hat keine Koordinaten.</translation>
  </message>
  <message>
   <source>Points: {points}. Circles shown: {circles}</source>
   <translation>Punkte: {points}. Gezeigte Kreise: {circles}</translation>
  </message>
  <message>
   <source>No site is in reach</source>
   <translation>Kein Standort ist erreichbar</translation>
  </message>
  <message>
   <source>Straight line: {site}, {length}</source>
   <translation>Luftlinie: {site}, {length}</translation>
  </message>
  <message>
   <source>No route</source>
   <translation>Keine Route</translation>
  </message>
  <message>
   <source>By road: {site}, {length}</source>
   <translation>Auf der Straße: {site}, {length}</translation>
  </message>
  <message>
   <source>Detour ratio: {ratio}</source>
   <translation>Umwegfaktor: {ratio}</translation>
  </message>
  <message>
   <source>If a site is lost</source>
   <translation>Wenn ein Standort ausfällt</translation>
  </message>
  <message>
   <source>Choose a layer of zones, such as wards, or a field of the demand.</source>
   <translation>Wählen Sie einen Layer mit Zonen, etwa Stadtteilen, oder ein Feld der Nachfrage.</translation>
  </message>
  <message>
   <source>Cover by zone</source>
   <translation>Abdeckung je Zone</translation>
  </message>
  <message>
   <source>Polygons to sum up by, such as wards or neighbourhoods</source>
   <translation>Polygone für die Zusammenfassung, etwa Stadtteile oder Viertel</translation>
  </message>
  <message>
   <source>A field of the demand</source>
   <translation>Ein Feld der Nachfrage</translation>
  </message>
  <message>
   <source>The field that names the zones</source>
   <translation>Das Feld, das die Zonen benennt</translation>
  </message>
  <message>
   <source>Zones</source>
   <translation>Zonen</translation>
  </message>
  <message>
   <source>Named by</source>
   <translation>Benannt nach</translation>
  </message>
  <message>
   <source>No field</source>
   <translation>Kein Feld</translation>
  </message>
  <message>
   <source>In all: {count} {counted}</source>
   <translation>Insgesamt: {count} {counted}</translation>
  </message>
  <message>
   <source>Demand by trip</source>
   <translation>Nachfrage nach Weg</translation>
  </message>
  <message>
   <source>Demand from a raster</source>
   <translation>Nachfrage aus einem Raster</translation>
  </message>
  <message>
   <source>The raster's own description says which. A wrong choice gives a wrong total.</source>
   <translation>Die Beschreibung des Rasters sagt, was gilt. Eine falsche Wahl ergibt eine falsche Summe.</translation>
  </message>
  <message>
   <source>Raster</source>
   <translation>Raster</translation>
  </message>
  <message>
   <source>Band</source>
   <translation>Kanal</translation>
  </message>
  <message>
   <source>A cell holds</source>
   <translation>Eine Zelle enthält</translation>
  </message>
  <message>
   <source>The populated cells around the roads become a layer of points.</source>
   <translation>Die bewohnten Zellen um die Straßen werden zu einem Punktlayer.</translation>
  </message>
  <message>
   <source>Add a population raster to the project first.</source>
   <translation>Fügen Sie dem Projekt zuerst ein Bevölkerungsraster hinzu.</translation>
  </message>
  <message>
   <source>{name} (cells)</source>
   <translation>{name} (Zellen)</translation>
  </message>
  <message>
   <source>People around the roads: {count}</source>
   <translation>Menschen um die Straßen: {count}</translation>
  </message>
  <message>
   <source>More settings</source>
   <translation>Weitere Einstellungen</translation>
  </message>
  <message>
   <source>No site serves a place beyond this, and its roads are left grey</source>
   <translation>Weiter entfernte Orte versorgt kein Standort, und ihre Straßen bleiben grau</translation>
  </message>
  <message>
   <source>None</source>
   <translation>Keine</translation>
  </message>
  <message>
   <source>How many staff must arrive before a place counts as served. A site sends one unless the table of sites says otherwise, so 2 shows the backup site.</source>
   <translation>Wie viele Kräfte eintreffen müssen, bis ein Ort als versorgt gilt. Ein Standort schickt eine, wenn die Tabelle der Standorte nichts anderes sagt; 2 zeigt also den zweitnächsten Standort.</translation>
  </message>
  <message>
   <source>How many sites a run order lists, on the map and in Query</source>
   <translation>Wie viele Standorte eine Ausrückfolge nennt, auf der Karte und in der Abfrage</translation>
  </message>
  <message>
   <source>Count the way to the road</source>
   <translation>Den Weg zur Straße mitzählen</translation>
  </message>
  <message>
   <source>Include the straight leg between each place and its road in every trip</source>
   <translation>Die Luftlinie zwischen jedem Ort und seiner Straße zu jedem Weg hinzurechnen</translation>
  </message>
  <message>
   <source>Show lengths in miles and feet</source>
   <translation>Längen in Meilen und Fuß zeigen</translation>
  </message>
  <message>
   <source>Only the display changes. Results stay in metres.</source>
   <translation>Nur die Anzeige ändert sich. Ergebnisse bleiben in Metern.</translation>
  </message>
  <message>
   <source>Limit</source>
   <translation>Grenzwert</translation>
  </message>
  <message>
   <source>Staff needed</source>
   <translation>Nötige Kräfte</translation>
  </message>
  <message>
   <source>Run order</source>
   <translation>Ausrückfolge</translation>
  </message>
  <message>
   <source>Sites in reach</source>
   <translation>Standorte in Reichweite</translation>
  </message>
  <message>
   <source>Last of crew</source>
   <translation>Zuletzt eintreffend</translation>
  </message>
  <message>
   <source>Nearest site</source>
   <translation>Nächster Standort</translation>
  </message>
  <message>
   <source>{count} within {cost}</source>
   <translation>{count} innerhalb von {cost}</translation>
  </message>
  <message>
   <source>{count} or more within {cost}</source>
   <translation>{count} oder mehr innerhalb von {cost}</translation>
  </message>
  <message>
   <source>Study</source>
   <translation>Untersuchung</translation>
  </message>
  <message>
   <source>The time or distance that trips should be within. Type one or several, such as 4, 8 min.</source>
   <translation>Die Zeit oder Entfernung, die Wege einhalten sollen. Geben Sie eine oder mehrere ein, etwa 4, 8 min.</translation>
  </message>
  <message>
   <source>None; type one or several</source>
   <translation>Keine; eines oder mehrere</translation>
  </message>
  <message>
   <source>To the sites, as pupils go to school; or from them, as engines go to a fire</source>
   <translation>Zu den Standorten, wie Kinder zur Schule; oder von ihnen weg, wie Löschfahrzeuge zum Brand</translation>
  </message>
  <message>
   <source>To the sites</source>
   <translation>Zum Standort</translation>
  </message>
  <message>
   <source>From the sites</source>
   <translation>Vom Standort</translation>
  </message>
  <message>
   <source>Targets</source>
   <translation>Zielwerte</translation>
  </message>
  <message>
   <source>Trips go</source>
   <translation>Richtung</translation>
  </message>
  <message>
   <source>One for each place</source>
   <translation>Eins je Ort</translation>
  </message>
  <message>
   <source>The places to serve, such as addresses or census blocks</source>
   <translation>Die zu versorgenden Orte, etwa Adressen oder Baublöcke</translation>
  </message>
  <message>
   <source>Every junction</source>
   <translation>Jeder Knoten</translation>
  </message>
  <message>
   <source>The field that says how many are at each place, such as its population</source>
   <translation>Das Feld mit der Anzahl an jedem Ort, etwa den Einwohnern</translation>
  </message>
  <message>
   <source>Choose a demand layer first.</source>
   <translation>Wählen Sie zuerst einen Nachfragelayer.</translation>
  </message>
  <message>
   <source>Sample blocks</source>
   <translation>Beispielblöcke</translation>
  </message>
  <message>
   <source>Add the sample town's populated blocks, and use them as the demand</source>
   <translation>Die bewohnten Blöcke der Beispielstadt hinzufügen und als Nachfrage verwenden</translation>
  </message>
  <message>
   <source>From a raster…</source>
   <translation>Aus einem Raster…</translation>
  </message>
  <message>
   <source>Take the demand from a population raster</source>
   <translation>Die Nachfrage aus einem Bevölkerungsraster nehmen</translation>
  </message>
  <message>
   <source>Demand</source>
   <translation>Nachfrage</translation>
  </message>
  <message>
   <source>Count</source>
   <translation>Anzahl</translation>
  </message>
  <message>
   <source>Making the sample blocks</source>
   <translation>Beispielblöcke werden erzeugt</translation>
  </message>
  <message>
   <source>Roads are shaded by length over radius, in the balls around them up to this size</source>
   <translation>Straßen werden nach Länge je Radius gefärbt, in den Kugeln um sie bis zu dieser Größe</translation>
  </message>
  <message>
   <source>Packedness</source>
   <translation>Packungsdichte</translation>
  </message>
  <message>
   <source>Zoom to the ball</source>
   <translation>Zur Kugel</translation>
  </message>
  <message>
   <source>Bring the ball that holds most road for its radius into view</source>
   <translation>Die Kugel zeigen, die für ihren Radius am meisten Straße enthält</translation>
  </message>
  <message>
   <source>Show the packedness first.</source>
   <translation>Zeigen Sie zuerst die Packungsdichte.</translation>
  </message>
  <message>
   <source>This graph has no coordinates.</source>
   <translation>Dieser Graph hat keine Koordinaten.</translation>
  </message>
  <message>
   <source>Radius {length}</source>
   <translation>Radius {length}</translation>
  </message>
  <message>
   <source>c is between {lower} and {upper}. The circled ball, of radius {radius}, holds {length} of road. Each road counts once, whatever its direction.</source>
   <translation>c liegt zwischen {lower} und {upper}. Die eingekreiste Kugel mit Radius {radius} enthält {length} Straße. Jede Straße zählt einmal, gleich in welcher Richtung.</translation>
  </message>
  <message>
   <source>Show</source>
   <translation>Zeigen</translation>
  </message>
  <message>
   <source>Build it in the background if need be, and show it in place of the regions</source>
   <translation>Bei Bedarf im Hintergrund aufbauen und statt der Gebiete zeigen</translation>
  </message>
  <message>
   <source>Not built yet.</source>
   <translation>Noch nicht aufgebaut.</translation>
  </message>
  <message>
   <source>Two places</source>
   <translation>Zwei Orte</translation>
  </message>
  <message>
   <source>Uses the undirected view: each road at its cheaper cost, with no banned turns and no closures.</source>
   <translation>Nutzt die ungerichtete Sicht: jede Straße zu ihren geringeren Kosten, ohne Abbiegeverbote und Sperrungen.</translation>
  </message>
  <message>
   <source>{cost} ({error}%)</source>
   <translation>{cost} ({error} %)</translation>
  </message>
  <message>
   <source>Exact distance: {cost}</source>
   <translation>Exakte Distanz: {cost}</translation>
  </message>
  <message>
   <source>Both places are at the same node.</source>
   <translation>Beide Orte liegen am selben Knoten.</translation>
  </message>
  <message>
   <source>Some tree overstates any distance by at most this share, epsilon</source>
   <translation>Mindestens ein Baum überschätzt jede Distanz um höchstens diesen Anteil, Epsilon</translation>
  </message>
  <message>
   <source>Click two places to see the tree that serves them</source>
   <translation>Zwei Orte anklicken, um den Baum zu sehen, der sie bedient</translation>
  </message>
  <message>
   <source>Tree cover</source>
   <translation>Baumüberdeckung</translation>
  </message>
  <message>
   <source>The tree that is drawn</source>
   <translation>Der gezeichnete Baum</translation>
  </message>
  <message>
   <source>Tree</source>
   <translation>Baum</translation>
  </message>
  <message>
   <source>Show the cover first.</source>
   <translation>Zeigen Sie zuerst die Überdeckung.</translation>
  </message>
  <message>
   <source>Hub trees are few on a city, but grow in number with the network. The paper's dumbbell trees do not grow in number, but a city needs thousands.</source>
   <translation>Von Hub-Bäumen braucht eine Stadt wenige, doch ihre Zahl wächst mit dem Netz. Die Zahl der Hantelbäume aus dem Artikel wächst nicht, doch eine Stadt braucht Tausende.</translation>
  </message>
  <message>
   <source>Hub trees</source>
   <translation>Hub-Bäume</translation>
  </message>
  <message>
   <source>Dumbbell trees</source>
   <translation>Hantelbäume</translation>
  </message>
  <message>
   <source>Method</source>
   <translation>Methode</translation>
  </message>
  <message>
   <source>Within {share}%</source>
   <translation>Bis {share} %</translation>
  </message>
  <message>
   <source>The dumbbell cover will have about {trees} trees and take about {size} MB, in memory and on disk, and perhaps over twice that. Hub trees take far less.</source>
   <translation>Die Hantel-Überdeckung wird etwa {trees} Bäume haben und etwa {size} MB brauchen, im Speicher und auf der Platte, vielleicht auch mehr als das Doppelte. Hub-Bäume brauchen weit weniger.</translation>
  </message>
  <message>
   <source>Build it</source>
   <translation>Erstellen</translation>
  </message>
  <message>
   <source>{trees} dumbbell trees within {share}%, from {pairs} dumbbells.</source>
   <translation>{trees} Hantelbäume mit höchstens {share} % Abweichung, aus {pairs} Hanteln.</translation>
  </message>
  <message>
   <source>{trees} hub trees within {share}%, from {pairs} dumbbells.</source>
   <translation>{trees} Hub-Bäume mit höchstens {share} % Abweichung, aus {pairs} Hanteln.</translation>
  </message>
  <message>
   <source>No route joins the two places, so no tree serves them</source>
   <translation>Keine Route verbindet die beiden Orte, also bedient sie kein Baum</translation>
  </message>
  <message>
   <source>In tree {tree}: {cost}</source>
   <translation>In Baum {tree}: {cost}</translation>
  </message>
  <message>
   <source>A pair's sets are at least this many times the larger radius apart, by road</source>
   <translation>Die Mengen eines Paars liegen auf der Straße mindestens so viele Male den größeren Radius auseinander</translation>
  </message>
  <message>
   <source>Click two places to see the pair that holds them. Escape shows all again.</source>
   <translation>Zwei Orte anklicken, um das Paar zu sehen, das sie enthält. Esc zeigt wieder alle.</translation>
  </message>
  <message>
   <source>Well-separated pairs</source>
   <translation>Wohlseparierte Paare</translation>
  </message>
  <message>
   <source>The nodes to pair. A site stands at the nearer end of its road.</source>
   <translation>Die zu paarenden Knoten. Ein Standort steht am näheren Ende seiner Straße.</translation>
  </message>
  <message>
   <source>All nodes</source>
   <translation>Alle Knoten</translation>
  </message>
  <message>
   <source>The sites</source>
   <translation>Die Standorte</translation>
  </message>
  <message>
   <source>Only pairs whose sets have at most this many nodes are drawn, the largest first</source>
   <translation>Gezeichnet werden nur Paare, deren Mengen höchstens so viele Knoten haben, die größten zuerst</translation>
  </message>
  <message>
   <source>Up to {count} nodes</source>
   <translation>Bis {count} Knoten</translation>
  </message>
  <message>
   <source>Any size</source>
   <translation>Jede Größe</translation>
  </message>
  <message>
   <source>Separation {value}</source>
   <translation>Separation {value}</translation>
  </message>
  <message>
   <source>Add a site first.</source>
   <translation>Fügen Sie zuerst einen Standort hinzu.</translation>
  </message>
  <message>
   <source>{pairs} pairs at separation {separation}, over the {nodes} nodes that had sites when it was built.</source>
   <translation>{pairs} Paare bei Separation {separation}, über die {nodes} Knoten, die beim Aufbau Standorte hatten.</translation>
  </message>
  <message>
   <source>{pairs} pairs at separation {separation}, over {nodes} nodes.</source>
   <translation>{pairs} Paare bei Separation {separation}, über {nodes} Knoten.</translation>
  </message>
  <message>
   <source>{colour} set: {count} nodes, diameter {diameter}</source>
   <translation>Menge {colour}: {count} Knoten, Durchmesser {diameter}</translation>
  </message>
  <message>
   <source>Blue</source>
   <translation>Blau</translation>
  </message>
  <message>
   <source>Orange</source>
   <translation>Orange</translation>
  </message>
  <message>
   <source>No route joins these sets.</source>
   <translation>Keine Route verbindet diese Mengen.</translation>
  </message>
  <message>
   <source>The pair's distance: {cost}</source>
   <translation>Distanz des Paars: {cost}</translation>
  </message>
  <message>
   <source>infinite</source>
   <translation>unendlich</translation>
  </message>
  <message>
   <source>More rules</source>
   <translation>Weitere Regeln</translation>
  </message>
  <message>
   <source>Nobody is sent farther than this</source>
   <translation>Niemand wird weiter geschickt</translation>
  </message>
  <message>
   <source>No limit</source>
   <translation>Kein Grenzwert</translation>
  </message>
  <message>
   <source>Units with one value in this field stay in one district</source>
   <translation>Einheiten mit demselben Wert in diesem Feld bleiben in einem Bezirk</translation>
  </message>
  <message>
   <source>The table and the report sum these for each district</source>
   <translation>Tabelle und Bericht summieren diese je Bezirk</translation>
  </message>
  <message>
   <source>Longest trip</source>
   <translation>Längster Weg</translation>
  </message>
  <message>
   <source>Keep whole</source>
   <translation>Nicht teilen</translation>
  </message>
  <message>
   <source>Also sum</source>
   <translation>Auch summieren</translation>
  </message>
  <message>
   <source>Keep each site in its own district</source>
   <translation>Jeden Standort im eigenen Bezirk halten</translation>
  </message>
  <message>
   <source>Units are neighbours only if a road joins them</source>
   <translation>Einheiten sind nur Nachbarn, wenn eine Straße sie verbindet</translation>
  </message>
  <message>
   <source>Tidy the borders, for at most 0.5% more travel</source>
   <translation>Grenzen glätten, für höchstens 0,5 % mehr Weg</translation>
  </message>
  <message>
   <source>The plan in force</source>
   <translation>Geltender Plan</translation>
  </message>
  <message>
   <source>A layer of districts</source>
   <translation>Ein Layer mit Bezirken</translation>
  </message>
  <message>
   <source>A field of the units</source>
   <translation>Ein Feld der Einheiten</translation>
  </message>
  <message>
   <source>A block-equivalency file</source>
   <translation>Eine Zuordnungsdatei</translation>
  </message>
  <message>
   <source>Where today's districts are</source>
   <translation>Wo die heutigen Bezirke stehen</translation>
  </message>
  <message>
   <source>A polygon for each district</source>
   <translation>Ein Polygon je Bezirk</translation>
  </message>
  <message>
   <source>No layer</source>
   <translation>Kein Layer</translation>
  </message>
  <message>
   <source>The field that names each district's site</source>
   <translation>Das Feld, das den Standort jedes Bezirks nennt</translation>
  </message>
  <message>
   <source>Tables (*.csv *.txt);;All files (*)</source>
   <translation>Tabellen (*.csv *.txt);;Alle Dateien (*)</translation>
  </message>
  <message>
   <source>From</source>
   <translation>Von</translation>
  </message>
  <message>
   <source>Layer</source>
   <translation>Layer</translation>
  </message>
  <message>
   <source>Field</source>
   <translation>Feld</translation>
  </message>
  <message>
   <source>File</source>
   <translation>Datei</translation>
  </message>
  <message>
   <source>Each district goes to the site of its name, or else to the site that stands in it.</source>
   <translation>Jeder Bezirk gehört zum gleichnamigen Standort, sonst zu dem, der in ihm liegt.</translation>
  </message>
  <message>
   <source>No sites show, so each district gets a centre of its own.</source>
   <translation>Es werden keine Standorte gezeigt, daher erhält jeder Bezirk ein eigenes Zentrum.</translation>
  </message>
  <message>
   <source>Choose where the plan is.</source>
   <translation>Wählen Sie, wo der Plan steht.</translation>
  </message>
  <message>
   <source>Change the districts' rules</source>
   <translation>Regeln der Bezirke ändern</translation>
  </message>
  <message>
   <source>Balance districts</source>
   <translation>Bezirke ausgleichen</translation>
  </message>
  <message>
   <source>Replace the plan</source>
   <translation>Plan ersetzen</translation>
  </message>
  <message>
   <source>Keep its units</source>
   <translation>Seine Einheiten behalten</translation>
  </message>
  <message>
   <source>This plan divides other units than the study's demand. Replace it?</source>
   <translation>Dieser Plan teilt andere Einheiten auf als die Nachfrage der Untersuchung. Ersetzen?</translation>
  </message>
  <message>
   <source>Load districts</source>
   <translation>Bezirke laden</translation>
  </message>
  <message>
   <source>Place centres</source>
   <translation>Zentren setzen</translation>
  </message>
  <message>
   <source>District {number}</source>
   <translation>Bezirk {number}</translation>
  </message>
  <message>
   <source>Placing the centres</source>
   <translation>Zentren werden gesetzt</translation>
  </message>
  <message>
   <source>Replace the centres that were placed before, and their plan?</source>
   <translation>Die zuvor gesetzten Zentren und ihren Plan ersetzen?</translation>
  </message>
  <message>
   <source>Replace</source>
   <translation>Ersetzen</translation>
  </message>
  <message>
   <source>Set the plan in force</source>
   <translation>Geltenden Plan festlegen</translation>
  </message>
  <message>
   <source>Lock them first</source>
   <translation>Zuerst sperren</translation>
  </message>
  <message>
   <source>Units that you placed by hand: {count}. The new plan may move them.</source>
   <translation>Von Hand zugeordnete Einheiten: {count}. Der neue Plan kann sie verschieben.</translation>
  </message>
  <message>
   <source>Let them move</source>
   <translation>Verschieben erlauben</translation>
  </message>
  <message>
   <source>Measuring the districts</source>
   <translation>Bezirke werden vermessen</translation>
  </message>
  <message>
   <source>This project's districts are damaged, or need a newer Roadshed.</source>
   <translation>Die Bezirke dieses Projekts sind beschädigt oder brauchen ein neueres Roadshed.</translation>
  </message>
  <message>
   <source>Plan</source>
   <translation>Plan</translation>
  </message>
  <message>
   <source>Striped: changes district</source>
   <translation>Gestreift: wechselt den Bezirk</translation>
  </message>
  <message>
   <source>Balance the districts first.</source>
   <translation>Gleichen Sie zuerst die Bezirke aus.</translation>
  </message>
  <message>
   <source>Divide the units among the sites that show, keeping those that are locked</source>
   <translation>Die Einheiten auf die gezeigten Standorte aufteilen; gesperrte bleiben</translation>
  </message>
  <message>
   <source>Place centres…</source>
   <translation>Zentren setzen…</translation>
  </message>
  <message>
   <source>Without sites: place centres of the category district, and balance around them</source>
   <translation>Ohne Standorte: Zentren der Kategorie district setzen und um sie ausgleichen</translation>
  </message>
  <message>
   <source>From the fewest moves, on the left, to the shortest trips. It balances again.</source>
   <translation>Von den wenigsten Wechseln links bis zu den kürzesten Wegen. Es wird neu ausgeglichen.</translation>
  </message>
  <message>
   <source>People move</source>
   <translation>Wechsel</translation>
  </message>
  <message>
   <source>A stable plan takes no account of moves.</source>
   <translation>Ein stabiler Plan berücksichtigt keine Wechsel.</translation>
  </message>
  <message>
   <source>as few as needed</source>
   <translation>so wenige wie nötig</translation>
  </message>
  <message>
   <source>for any shorter trip</source>
   <translation>für jeden kürzeren Weg</translation>
  </message>
  <message>
   <source>to save over {cost}</source>
   <translation>ab {cost} Ersparnis</translation>
  </message>
  <message>
   <source>Number of districts</source>
   <translation>Anzahl der Bezirke</translation>
  </message>
  <message>
   <source>How much a stroke of Paint or Lock takes</source>
   <translation>Wie viel ein Strich beim Malen oder Sperren erfasst</translation>
  </message>
  <message>
   <source>Fine brush</source>
   <translation>Fein</translation>
  </message>
  <message>
   <source>Wide brush</source>
   <translation>Breit</translation>
  </message>
  <message>
   <source>Huge brush</source>
   <translation>Sehr breit</translation>
  </message>
  <message>
   <source>Move</source>
   <translation>Ziehen</translation>
  </message>
  <message>
   <source>Drag a centre, and balance again</source>
   <translation>Ein Zentrum verschieben und neu ausgleichen</translation>
  </message>
  <message>
   <source>Paint</source>
   <translation>Malen</translation>
  </message>
  <message>
   <source>Paint units into the selected district. A right click selects a district.</source>
   <translation>Einheiten in den gewählten Bezirk malen. Ein Rechtsklick wählt einen Bezirk.</translation>
  </message>
  <message>
   <source>Lock</source>
   <translation>Fixieren</translation>
  </message>
  <message>
   <source>Lock units in their district, or unlock them</source>
   <translation>Einheiten in ihrem Bezirk fixieren oder wieder lösen</translation>
  </message>
  <message>
   <source>A proposal…</source>
   <translation>Einen Vorschlag…</translation>
  </message>
  <message>
   <source>Load a plan from a block-equivalency file</source>
   <translation>Einen Plan aus einer Zuordnungsdatei laden</translation>
  </message>
  <message>
   <source>The plan in force…</source>
   <translation>Den geltenden Plan…</translation>
  </message>
  <message>
   <source>Start from today's districts, and count who moves</source>
   <translation>Von den heutigen Bezirken ausgehen und die Wechsel zählen</translation>
  </message>
  <message>
   <source>Take this plan as the plan in force</source>
   <translation>Diesen Plan als geltenden übernehmen</translation>
  </message>
  <message>
   <source>Count who moves against the plan as it stands</source>
   <translation>Wechsel gegenüber dem jetzigen Plan zählen</translation>
  </message>
  <message>
   <source>Forget the plan in force</source>
   <translation>Geltenden Plan vergessen</translation>
  </message>
  <message>
   <source>Balance without regard to who moves</source>
   <translation>Ohne Rücksicht auf Wechsel ausgleichen</translation>
  </message>
  <message>
   <source>There is no plan in force.</source>
   <translation>Es gibt keinen geltenden Plan.</translation>
  </message>
  <message>
   <source>Load the plan in force, or a proposal</source>
   <translation>Den geltenden Plan oder einen Vorschlag laden</translation>
  </message>
  <message>
   <source>Load a plan</source>
   <translation>Plan laden</translation>
  </message>
  <message>
   <source>Layers…</source>
   <translation>Layer…</translation>
  </message>
  <message>
   <source>Write the plan to a GeoPackage, and add it to the project</source>
   <translation>Den Plan in ein GeoPackage schreiben und zum Projekt hinzufügen</translation>
  </message>
  <message>
   <source>GeoPackage (*.gpkg)</source>
   <translation>GeoPackage (*.gpkg)</translation>
  </message>
  <message>
   <source>Block equivalency…</source>
   <translation>Zuordnungsdatei…</translation>
  </message>
  <message>
   <source>Write a table of each unit and its district</source>
   <translation>Eine Tabelle aller Einheiten mit ihrem Bezirk schreiben</translation>
  </message>
  <message>
   <source>CSV (*.csv)</source>
   <translation>CSV (*.csv)</translation>
  </message>
  <message>
   <source>Web page…</source>
   <translation>Webseite…</translation>
  </message>
  <message>
   <source>Write the plan's figures as a web page</source>
   <translation>Die Kennzahlen des Plans als Webseite schreiben</translation>
  </message>
  <message>
   <source>HTML (*.html)</source>
   <translation>HTML (*.html)</translation>
  </message>
  <message>
   <source>Write the plan as layers, a block-equivalency file or a web page</source>
   <translation>Den Plan als Layer, Zuordnungsdatei oder Webseite schreiben</translation>
  </message>
  <message>
   <source>Save the plan</source>
   <translation>Plan speichern</translation>
  </message>
  <message>
   <source>Exporting</source>
   <translation>Export läuft</translation>
  </message>
  <message>
   <source>Exported to {file}</source>
   <translation>Nach {file} exportiert</translation>
  </message>
  <message>
   <source>Export districts</source>
   <translation>Bezirke exportieren</translation>
  </message>
  <message>
   <source>The plan's layer is gone.</source>
   <translation>Der Layer des Plans fehlt.</translation>
  </message>
  <message>
   <source>Rules</source>
   <translation>Regeln</translation>
  </message>
  <message>
   <source>The field that identifies each unit, such as a block, of the study's demand</source>
   <translation>Das Feld, das jede Einheit der Nachfrage kennzeichnet, etwa einen Block</translation>
  </message>
  <message>
   <source>Balanced districts are each in one piece; stable ones need not be</source>
   <translation>Ausgeglichene Bezirke hängen zusammen; stabile müssen es nicht</translation>
  </message>
  <message>
   <source>Balanced</source>
   <translation>Ausgeglichen</translation>
  </message>
  <message>
   <source>Stable</source>
   <translation>Stabil</translation>
  </message>
  <message>
   <source>Equal districts, or the shares or capacities that the table shows</source>
   <translation>Gleiche Bezirke, oder die Anteile oder Kapazitäten aus der Tabelle</translation>
  </message>
  <message>
   <source>Equal</source>
   <translation>Gleich</translation>
  </message>
  <message>
   <source>By share</source>
   <translation>Nach Anteil</translation>
  </message>
  <message>
   <source>By capacity</source>
   <translation>Nach Kapazität</translation>
  </message>
  <message>
   <source>How far a district may be from its planned size</source>
   <translation>Wie weit ein Bezirk von seinem Soll abweichen darf</translation>
  </message>
  <message>
   <source>More rules…</source>
   <translation>Weitere Regeln…</translation>
  </message>
  <message>
   <source>Set a longest trip, neighbourhoods to keep whole, fields to sum, and more</source>
   <translation>Längsten Weg, ungeteilte Viertel, zu summierende Felder und mehr festlegen</translation>
  </message>
  <message>
   <source>within</source>
   <translation>auf</translation>
  </message>
  <message>
   <source>Unit ids</source>
   <translation>IDs</translation>
  </message>
  <message>
   <source>Sizes</source>
   <translation>Größen</translation>
  </message>
  <message>
   <source>Automatic</source>
   <translation>Automatisch</translation>
  </message>
  <message>
   <source>The districts are to be equal, within {share}.</source>
   <translation>Die Bezirke sollen auf {share} genau gleich groß sein.</translation>
  </message>
  <message>
   <source>Each district is to hold its share, within {share}.</source>
   <translation>Jeder Bezirk soll auf {share} genau seinen Anteil fassen.</translation>
  </message>
  <message>
   <source>No district is to hold more than its site's capacity.</source>
   <translation>Kein Bezirk soll mehr fassen als die Kapazität seines Standorts.</translation>
  </message>
  <message>
   <source>The plan is stable: each site takes those who live nearest to it.</source>
   <translation>Der Plan ist stabil: Jeder Standort nimmt die auf, die ihm am nächsten wohnen.</translation>
  </message>
  <message>
   <source>No trip is to be longer than {cost}.</source>
   <translation>Kein Weg soll länger als {cost} sein.</translation>
  </message>
  <message>
   <source>Places with the same {field} stay together.</source>
   <translation>Orte mit demselben Wert in {field} bleiben zusammen.</translation>
  </message>
  <message>
   <source>Places that were locked in their district: {count}.</source>
   <translation>In ihrem Bezirk fixierte Orte: {count}.</translation>
  </message>
  <message>
   <source>Places that were moved by hand: {count}.</source>
   <translation>Von Hand verschobene Orte: {count}.</translation>
  </message>
  <message>
   <source>Divides the junctions.</source>
   <translation>Teilt die Knoten auf.</translation>
  </message>
  <message>
   <source>Divides {layer} by {field}.</source>
   <translation>Teilt {layer} nach {field} auf.</translation>
  </message>
  <message>
   <source>Divides {layer}.</source>
   <translation>Teilt {layer} auf.</translation>
  </message>
  <message>
   <source>The study's demand has changed since.</source>
   <translation>Die Nachfrage der Untersuchung hat sich seither geändert.</translation>
  </message>
  <message>
   <source>Choose demand on the Cover tab.</source>
   <translation>Die Nachfrage steht unter Abdeckung.</translation>
  </message>
  <message>
   <source>Out of bounds: {count}.</source>
   <translation>Außerhalb der Schranken: {count}.</translation>
  </message>
  <message>
   <source>In pieces: {count}.</source>
   <translation>Zerstückelt: {count}.</translation>
  </message>
  <message>
   <source>Units left out: {count}.</source>
   <translation>Ausgelassene Einheiten: {count}.</translation>
  </message>
  <message>
   <source>Average trip {cost}.</source>
   <translation>Mittlerer Weg {cost}.</translation>
  </message>
  <message>
   <source>Average trip {cost}, at most {gap} above the best for these sites.</source>
   <translation>Mittlerer Weg {cost}, höchstens {gap} über dem Besten für diese Standorte.</translation>
  </message>
  <message>
   <source>All within bounds, each in one piece.</source>
   <translation>Alle innerhalb der Schranken und zusammenhängend.</translation>
  </message>
  <message>
   <source>Sites outside: {count}.</source>
   <translation>Standorte außerhalb: {count}.</translation>
  </message>
  <message>
   <source>Empty: {count}.</source>
   <translation>Leer: {count}.</translation>
  </message>
  <message>
   <source>Trip too long: {amount}.</source>
   <translation>Weg zu lang: {amount}.</translation>
  </message>
  <message>
   <source>Moved: {amount} ({share}).</source>
   <translation>Wechsel: {amount} ({share}).</translation>
  </message>
  <message>
   <source>Neighbourhoods split: {count}.</source>
   <translation>Geteilte Viertel: {count}.</translation>
  </message>
  <message>
   <source>{amount} from {old} to {new}</source>
   <translation>{amount} von {old} nach {new}</translation>
  </message>
  <message>
   <source>Share</source>
   <translation>Anteil</translation>
  </message>
  <message>
   <source>Capacity</source>
   <translation>Kapazität</translation>
  </message>
  <message>
   <source>District</source>
   <translation>Bezirk</translation>
  </message>
  <message>
   <source>Select the district to paint into</source>
   <translation>Wählen Sie den Bezirk, in den gemalt wird</translation>
  </message>
  <message>
   <source>Double-click to type a number</source>
   <translation>Doppelklicken, um eine Zahl einzugeben</translation>
  </message>
  <message>
   <source>The demand that the district holds</source>
   <translation>Die Nachfrage im Bezirk</translation>
  </message>
  <message>
   <source>Deviation</source>
   <translation>Abweichung</translation>
  </message>
  <message>
   <source>How far it is above or below its planned size</source>
   <translation>Wie weit er über oder unter seinem Soll liegt</translation>
  </message>
  <message>
   <source>Avg. trip</source>
   <translation>Mittl. Weg</translation>
  </message>
  <message>
   <source>The average trip of its demand</source>
   <translation>Der mittlere Weg seiner Nachfrage</translation>
  </message>
  <message>
   <source>Pieces</source>
   <translation>Teile</translation>
  </message>
  <message>
   <source>The number of separate pieces</source>
   <translation>Die Anzahl getrennter Teile</translation>
  </message>
  <message>
   <source>In, out</source>
   <translation>Zu, ab</translation>
  </message>
  <message>
   <source>The demand that it gains and loses against the plan in force</source>
   <translation>Die Nachfrage, die er gegenüber dem geltenden Plan gewinnt und verliert</translation>
  </message>
  <message>
   <source>The sum of {field}</source>
   <translation>Die Summe von {field}</translation>
  </message>
  <message>
   <source>Remarks</source>
   <translation>Hinweise</translation>
  </message>
  <message>
   <source>Whether the district is empty, or lacks its own site</source>
   <translation>Ob der Bezirk leer ist oder seinen Standort nicht enthält</translation>
  </message>
  <message>
   <source>Edit site</source>
   <translation>Standort bearbeiten</translation>
  </message>
  <message>
   <source>empty</source>
   <translation>leer</translation>
  </message>
  <message>
   <source>site outside</source>
   <translation>Standort außerhalb</translation>
  </message>
  <message>
   <source>Move site</source>
   <translation>Standort verschieben</translation>
  </message>
  <message>
   <source>First select a district in the table, or right-click one</source>
   <translation>Wählen Sie zuerst einen Bezirk in der Tabelle oder per Rechtsklick</translation>
  </message>
  <message>
   <source>Unit {id}</source>
   <translation>Einheit {id}</translation>
  </message>
  <message>
   <source>Demand: {amount}</source>
   <translation>Nachfrage: {amount}</translation>
  </message>
  <message>
   <source>In no district</source>
   <translation>In keinem Bezirk</translation>
  </message>
  <message>
   <source>Before: {name}</source>
   <translation>Vorher: {name}</translation>
  </message>
  <message>
   <source>Locked</source>
   <translation>Gesperrt</translation>
  </message>
  <message>
   <source>Lock units</source>
   <translation>Einheiten fixieren</translation>
  </message>
  <message>
   <source>Paint units</source>
   <translation>Einheiten malen</translation>
  </message>
  <message>
   <source>Colour the map by site, cost, change or district first.</source>
   <translation>Färben Sie die Karte zuerst nach Standort, Kosten, Änderung oder Bezirk.</translation>
  </message>
  <message>
   <source>Export</source>
   <translation>Export</translation>
  </message>
  <message>
   <source>A layer, or its selection, outside which nothing is shaded</source>
   <translation>Ein Layer oder seine Auswahl, außerhalb dessen nichts eingefärbt wird</translation>
  </message>
  <message>
   <source>The map's own outline</source>
   <translation>Der Umriss der Karte</translation>
  </message>
  <message>
   <source>Limits of single sites…</source>
   <translation>Grenzwerte einzelner Standorte…</translation>
  </message>
  <message>
   <source>These apply only to the regions of the nearest site.</source>
   <translation>Sie gelten nur für die Gebiete des nächsten Standorts.</translation>
  </message>
  <message>
   <source>Districts end where their units do.</source>
   <translation>Bezirke enden dort, wo ihre Einheiten enden.</translation>
  </message>
  <message>
   <source>Coloured by</source>
   <translation>Eingefärbt nach</translation>
  </message>
  <message>
   <source>Clip to</source>
   <translation>Zuschneiden auf</translation>
  </message>
  <message>
   <source>Your own layers in this file are kept.</source>
   <translation>Ihre eigenen Layer in dieser Datei bleiben erhalten.</translation>
  </message>
  <message>
   <source>Export…</source>
   <translation>Export…</translation>
  </message>
  <message>
   <source>Write what the map shows to a GeoPackage, and add it to the project</source>
   <translation>Den Karteninhalt in ein GeoPackage schreiben und dem Projekt hinzufügen</translation>
  </message>
  <message>
   <source>Figure</source>
   <translation>Kennzahl</translation>
  </message>
  <message>
   <source>Select at most {count} sites first.</source>
   <translation>Wählen Sie zuerst höchstens {count} Standorte.</translation>
  </message>
  <message>
   <source>Limits of sites</source>
   <translation>Grenzwerte der Standorte</translation>
  </message>
  <message>
   <source>These apply to the export. The map shows the common limit.</source>
   <translation>Diese gelten für den Export. Die Karte zeigt den gemeinsamen Grenzwert.</translation>
  </message>
  <message>
   <source>Change the limits of sites</source>
   <translation>Grenzwerte der Standorte ändern</translation>
  </message>
  <message>
   <source>Site</source>
   <translation>Standort</translation>
  </message>
  <message>
   <source>Its region ends here</source>
   <translation>Hier endet sein Gebiet</translation>
  </message>
  <message>
   <source>Common limit</source>
   <translation>Gemeinsamer Grenzwert</translation>
  </message>
  <message>
   <source>d MMMM yyyy</source>
   <translation>d. MMMM yyyy</translation>
  </message>
  <message>
   <source>{now}, compared with {before}</source>
   <translation>{now}, verglichen mit {before}</translation>
  </message>
  <message>
   <source>and {count} more</source>
   <translation>und {count} weitere</translation>
  </message>
  <message>
   <source>Served ({counted})</source>
   <translation>Versorgt ({counted})</translation>
  </message>
  <message>
   <source>Change from {name}</source>
   <translation>Änderung gegenüber {name}</translation>
  </message>
  <message>
   <source>Of these within {target}</source>
   <translation>Davon bis {target}</translation>
  </message>
  <message>
   <source>Roads served</source>
   <translation>Versorgte Straßen</translation>
  </message>
  <message>
   <source>Sites added</source>
   <translation>Neue Standorte</translation>
  </message>
  <message>
   <source>Sites taken away</source>
   <translation>Entfallene Standorte</translation>
  </message>
  <message>
   <source>Sites moved</source>
   <translation>Verlegte Standorte</translation>
  </message>
  <message>
   <source>Delays changed</source>
   <translation>Geänderte Verzögerungen</translation>
  </message>
  <message>
   <source>Staff changed</source>
   <translation>Kräfte geändert</translation>
  </message>
  <message>
   <source>Areas added</source>
   <translation>Neue Gebiete</translation>
  </message>
  <message>
   <source>Areas taken away</source>
   <translation>Aufgehobene Gebiete</translation>
  </message>
  <message>
   <source>Roads closed</source>
   <translation>Neu gesperrt</translation>
  </message>
  <message>
   <source>Roads reopened</source>
   <translation>Wieder geöffnet</translation>
  </message>
  <message>
   <source>Better off</source>
   <translation>Besser gestellt</translation>
  </message>
  <message>
   <source>Worse off</source>
   <translation>Schlechter gestellt</translation>
  </message>
  <message>
   <source>Closed area</source>
   <translation>Gesperrtes Gebiet</translation>
  </message>
  <message>
   <source>Area with {factor} times the cost</source>
   <translation>Gebiet mit {factor}-fachen Kosten</translation>
  </message>
  <message>
   <source>a road without a name</source>
   <translation>eine Straße ohne Namen</translation>
  </message>
  <message>
   <source>{name}, with {nodes} junctions and {edges} stretches of road.</source>
   <translation>{name}, mit {nodes} Kreuzungen und {edges} Straßenabschnitten.</translation>
  </message>
  <message>
   <source>The town is synthetic.</source>
   <translation>Die Stadt ist synthetisch.</translation>
  </message>
  <message>
   <source>The graph has no coordinates, so the maps are schematic.</source>
   <translation>Der Graph hat keine Koordinaten, daher sind die Karten schematisch.</translation>
  </message>
  <message>
   <source>Travel time on the fastest route. Times are modelled, and not measured in traffic.</source>
   <translation>Reisezeit auf der schnellsten Route. Die Zeiten sind modelliert und nicht im Verkehr gemessen.</translation>
  </message>
  <message>
   <source>Length of the shortest route.</source>
   <translation>Länge der kürzesten Route.</translation>
  </message>
  <message>
   <source>Roads</source>
   <translation>Straßen</translation>
  </message>
  <message>
   <source>Measure</source>
   <translation>Maß</translation>
  </message>
  <message>
   <source>The costs that the source gives, which state no unit.</source>
   <translation>Die Kosten aus der Quelle, die keine Einheit nennt.</translation>
  </message>
  <message>
   <source>On foot.</source>
   <translation>Zu Fuß.</translation>
  </message>
  <message>
   <source>By bicycle.</source>
   <translation>Mit dem Fahrrad.</translation>
  </message>
  <message>
   <source>By car.</source>
   <translation>Mit dem Auto.</translation>
  </message>
  <message>
   <source>By emergency vehicle.</source>
   <translation>Mit dem Einsatzfahrzeug.</translation>
  </message>
  <message>
   <source>The travel profile was edited or calibrated for this project.</source>
   <translation>Das Reiseprofil wurde für dieses Projekt bearbeitet oder kalibriert.</translation>
  </message>
  <message>
   <source>The travel profile is {file}.</source>
   <translation>Das Reiseprofil ist {file}.</translation>
  </message>
  <message>
   <source>Speeds, delays and access follow Roadshed's standard profile.</source>
   <translation>Geschwindigkeiten, Wartezeiten und Zufahrt folgen dem Standardprofil von Roadshed.</translation>
  </message>
  <message>
   <source>Speeds come from the field {field}.</source>
   <translation>Die Geschwindigkeiten stammen aus dem Feld {field}.</translation>
  </message>
  <message>
   <source>Each road has the cost that its source gives.</source>
   <translation>Jede Straße hat die Kosten, die ihre Quelle angibt.</translation>
  </message>
  <message>
   <source>All speeds are {share} of the usual.</source>
   <translation>Alle Geschwindigkeiten betragen {share} der üblichen.</translation>
  </message>
  <message>
   <source>Travel</source>
   <translation>Verkehr</translation>
  </message>
  <message>
   <source>None.</source>
   <translation>Keine.</translation>
  </message>
  <message>
   <source>Trips go to the sites.</source>
   <translation>Die Wege führen zu den Standorten.</translation>
  </message>
  <message>
   <source>Trips start at the sites.</source>
   <translation>Die Wege beginnen an den Standorten.</translation>
  </message>
  <message>
   <source>The straight way between each place and its road is counted.</source>
   <translation>Die Luftlinie zwischen jedem Ort und seiner Straße zählt mit.</translation>
  </message>
  <message>
   <source>The way between each place and its road is not counted.</source>
   <translation>Der Weg zwischen jedem Ort und seiner Straße zählt nicht mit.</translation>
  </message>
  <message>
   <source>Each junction of the roads counts once. The figures do not count people.</source>
   <translation>Jeder Knoten der Straßen zählt einmal. Die Kennzahlen zählen keine Personen.</translation>
  </message>
  <message>
   <source>The layer {name}, weighted by {field}.</source>
   <translation>Der Layer {name}, gewichtet nach {field}.</translation>
  </message>
  <message>
   <source>The layer {name}. Each place counts once.</source>
   <translation>Der Layer {name}. Jeder Ort zählt einmal.</translation>
  </message>
  <message>
   <source>None. The times include no call handling and no turnout.</source>
   <translation>Keine. Die Zeiten enthalten weder Dispositions- noch Ausrückzeit.</translation>
  </message>
  <message>
   <source>{count}, of the category {name}.</source>
   <translation>{count}, aus der Kategorie {name}.</translation>
  </message>
  <message>
   <source>Direction</source>
   <translation>Richtung</translation>
  </message>
  <message>
   <source>Delays</source>
   <translation>Verzögerungen</translation>
  </message>
  <message>
   <source>Closed roads</source>
   <translation>Gesperrte Straßen</translation>
  </message>
  <message>
   <source>They include the layer {name}.</source>
   <translation>Dazu gehört der Layer {name}.</translation>
  </message>
  <message>
   <source>Closed or slow areas</source>
   <translation>Gesperrte oder langsame Gebiete</translation>
  </message>
  <message>
   <source>A place needs {need}. Each site sends {staff}.</source>
   <translation>Ein Ort braucht {need}. Jeder Standort schickt {staff}.</translation>
  </message>
  <message>
   <source>A place needs {need}. Each site sends {staff} but these: {names}</source>
   <translation>Ein Ort braucht {need}. Jeder Standort schickt {staff}, außer diesen: {names}</translation>
  </message>
  <message>
   <source>Staff</source>
   <translation>Personal</translation>
  </message>
  <message>
   <source>No site serves beyond {cost}.</source>
   <translation>Kein Standort versorgt über {cost} hinaus.</translation>
  </message>
  <message>
   <source>Change</source>
   <translation>Änderung</translation>
  </message>
  <message>
   <source>A change below {cost} counts as none.</source>
   <translation>Eine Änderung unter {cost} zählt nicht.</translation>
  </message>
  <message>
   <source>Left out</source>
   <translation>Ausgelassen</translation>
  </message>
  <message>
   <source>{cost} is added at every site but these: {names}</source>
   <translation>An jedem Standort kommt {cost} hinzu, außer an diesen: {names}</translation>
  </message>
  <message>
   <source>{cost} is added at every site.</source>
   <translation>An jedem Standort kommt {cost} hinzu.</translation>
  </message>
  <message>
   <source>Sites that are switched off: {names}.</source>
   <translation>Ausgeschaltete Standorte: {names}.</translation>
  </message>
  <message>
   <source>Sites too far from any road: {names}.</source>
   <translation>Standorte zu weit von jeder Straße: {names}.</translation>
  </message>
  <message>
   <source>Closures on no road of this network: {count}</source>
   <translation>Sperrungen auf keiner Straße dieses Netzes: {count}</translation>
  </message>
  <message>
   <source>{count} {counted} have no route to a site. They count in the shares, and not in the average, the longest trip or the histogram.</source>
   <translation>{count} {counted} haben keine Route zu einem Standort. Sie zählen in den Anteilen mit, nicht aber im Mittel, im längsten Weg und im Histogramm.</translation>
  </message>
  <message>
   <source>Nothing.</source>
   <translation>Nichts.</translation>
  </message>
  <message>
   <source>The source of the roads names no unit, so trips are bare numbers.</source>
   <translation>Die Quelle der Straßen nennt keine Einheit, daher sind die Wege bloße Zahlen.</translation>
  </message>
  <message>
   <source>Each trip is that of the site that brings the staff to {need}.</source>
   <translation>Jeder Weg ist der des Standorts, mit dem {need} Kräfte erreicht sind.</translation>
  </message>
  <message>
   <source>For the rest, the average trip is {mean} and the longest is {worst}.</source>
   <translation>Für die übrigen beträgt der Weg im Mittel {mean} und höchstens {worst}.</translation>
  </message>
  <message>
   <source>No site is in reach of {count} {counted}.</source>
   <translation>Für {count} {counted} ist kein Standort erreichbar.</translation>
  </message>
  <message>
   <source>The average trip is {mean}; 90% are within {p90}, and the longest is {worst}.</source>
   <translation>Der Weg beträgt im Mittel {mean}, für 90 % höchstens {p90} und im längsten Fall {worst}.</translation>
  </message>
  <message>
   <source>Against "{name}", {gains} {counted} are better off and {loses} are worse off.</source>
   <translation>Gegenüber „{name}“ sind {gains} {counted} besser und {loses} schlechter gestellt.</translation>
  </message>
  <message>
   <source>Where the trip changes</source>
   <translation>Wo sich der Weg ändert</translation>
  </message>
  <message>
   <source>The nearest site by road</source>
   <translation>Der nächste Standort über die Straße</translation>
  </message>
  <message>
   <source>The trip to the nearest site</source>
   <translation>Der Weg zum nächsten Standort</translation>
  </message>
  <message>
   <source>The trip from the nearest site</source>
   <translation>Der Weg vom nächsten Standort</translation>
  </message>
  <message>
   <source>Map</source>
   <translation>Karte</translation>
  </message>
  <message>
   <source>Away from the roads, the trip includes the way to the nearest one.</source>
   <translation>Abseits der Straßen zählt der Weg zur nächsten Straße mit.</translation>
  </message>
  <message>
   <source>Ground that is far from any road has no colour.</source>
   <translation>Flächen fern jeder Straße haben keine Farbe.</translation>
  </message>
  <message>
   <source>{share} of the {total} {counted} are within {target} of their own site.</source>
   <translation>{share} der {total} {counted} sind höchstens {target} von ihrem eigenen Standort entfernt.</translation>
  </message>
  <message>
   <source>{share} of the {total} {counted} have {need} staff within {target}.</source>
   <translation>{share} der {total} {counted} haben {need} Kräfte innerhalb von {target}.</translation>
  </message>
  <message>
   <source>{share} of the {total} {counted} are within {target} of a site.</source>
   <translation>{share} der {total} {counted} sind höchstens {target} von einem Standort entfernt.</translation>
  </message>
  <message>
   <source>In "{name}" it is {share}.</source>
   <translation>In „{name}“ sind es {share}.</translation>
  </message>
  <message>
   <source>No district is more than {share} from its planned size.</source>
   <translation>Kein Bezirk weicht mehr als {share} von seiner Sollgröße ab.</translation>
  </message>
  <message>
   <source>That misses the bounds that were set.</source>
   <translation>Das verfehlt die gesetzten Grenzen.</translation>
  </message>
  <message>
   <source>Each is in one piece.</source>
   <translation>Jeder hängt zusammen.</translation>
  </message>
  <message>
   <source>Some are in several pieces.</source>
   <translation>Einige bestehen aus mehreren Teilen.</translation>
  </message>
  <message>
   <source>Places in no district: {count}.</source>
   <translation>Orte in keinem Bezirk: {count}.</translation>
  </message>
  <message>
   <source>{count} {counted} ({share}) change district. The map hatches them in their former colour.</source>
   <translation>{count} {counted} ({share}) wechseln den Bezirk. Die Karte schraffiert sie in ihrer früheren Farbe.</translation>
  </message>
  <message>
   <source>Sites outside their districts: {names}</source>
   <translation>Standorte außerhalb ihres Bezirks: {names}</translation>
  </message>
  <message>
   <source>Empty districts: {names}</source>
   <translation>Leere Bezirke: {names}</translation>
  </message>
  <message>
   <source>Districts in pieces: {names}</source>
   <translation>Zerteilte Bezirke: {names}</translation>
  </message>
  <message>
   <source>Nobody changes district.</source>
   <translation>Niemand wechselt den Bezirk.</translation>
  </message>
  <message>
   <source>A grey number without a dot marks a district whose site lies outside it.</source>
   <translation>Eine graue Nummer ohne Punkt bezeichnet einen Bezirk, dessen Standort außerhalb liegt.</translation>
  </message>
  <message>
   <source>Borders</source>
   <translation>Grenzen</translation>
  </message>
  <message>
   <source>Pages</source>
   <translation>Seiten</translation>
  </message>
  <message>
   <source>Legend</source>
   <translation>Legende</translation>
  </message>
  <message>
   <source>mi</source>
   <translation>mi</translation>
  </message>
  <message>
   <source>km</source>
   <translation>km</translation>
  </message>
  <message>
   <source>Scale</source>
   <translation>Maßstab</translation>
  </message>
  <message>
   <source>Closed road</source>
   <translation>Gesperrte Straße</translation>
  </message>
  <message>
   <source>Slow area</source>
   <translation>Langsames Gebiet</translation>
  </message>
  <message>
   <source>Site ({mark} is taken away)</source>
   <translation>Standort ({mark} entfällt)</translation>
  </message>
  <message>
   <source>Writing the PDF</source>
   <translation>Das PDF wird geschrieben</translation>
  </message>
  <message>
   <source>Page {number} of {count}</source>
   <translation>Seite {number} von {count}</translation>
  </message>
  <message>
   <source>a layer of its maps was removed</source>
   <translation>ein Layer seiner Karten wurde entfernt</translation>
  </message>
  <message>
   <source>QGIS could not export the layout</source>
   <translation>QGIS konnte das Layout nicht exportieren</translation>
  </message>
  <message>
   <source>Cannot write {file}: {cause}</source>
   <translation>{file} lässt sich nicht schreiben: {cause}</translation>
  </message>
  <message>
   <source>Who moves</source>
   <translation>Wer wechselt</translation>
  </message>
  <message>
   <source>From and to</source>
   <translation>Von und nach</translation>
  </message>
  <message>
   <source>Assumptions</source>
   <translation>Annahmen</translation>
  </message>
  <message>
   <source>Warning</source>
   <translation>Warnung</translation>
  </message>
  <message>
   <source>The black line encloses this site's district.</source>
   <translation>Die schwarze Linie umschließt den Bezirk dieses Standorts.</translation>
  </message>
  <message>
   <source>The black line encloses the ground that this site serves.</source>
   <translation>Die schwarze Linie umschließt das Gebiet, das dieser Standort versorgt.</translation>
  </message>
  <message>
   <source>Overview</source>
   <translation>Übersicht</translation>
  </message>
  <message>
   <source>The table of sites gives the name of each number.</source>
   <translation>Die Tabelle der Standorte nennt den Namen zu jeder Nummer.</translation>
  </message>
  <message>
   <source>Own district</source>
   <translation>Eigener Bezirk</translation>
  </message>
  <message>
   <source>For comparison, "{name}" sends everyone to the nearest site.</source>
   <translation>Zum Vergleich ordnet „{name}“ alle dem nächsten Standort zu.</translation>
  </message>
  <message>
   <source>The average, the 90% and the longest trip leave out those not in reach.</source>
   <translation>Das Mittel, die 90 % und der längste Weg lassen alle aus, die nicht erreichbar sind.</translation>
  </message>
  <message>
   <source>Histogram</source>
   <translation>Histogramm</translation>
  </message>
  <message>
   <source>Each bar is the share of the {counted} whose trip lies in one step of {step}.</source>
   <translation>Jeder Balken ist der Anteil der {counted}, deren Weg in einen Schritt von {step} fällt.</translation>
  </message>
  <message>
   <source>The last bar also holds all longer trips.</source>
   <translation>Der letzte Balken enthält auch alle längeren Wege.</translation>
  </message>
  <message>
   <source>The bars are "{now}", and the outline is "{before}".</source>
   <translation>Die Balken zeigen „{now}“, der Umriss zeigt „{before}“.</translation>
  </message>
  <message>
   <source>Dashed lines mark the targets.</source>
   <translation>Gestrichelte Linien markieren die Zielwerte.</translation>
  </message>
  <message>
   <source>Before and after</source>
   <translation>Vorher und nachher</translation>
  </message>
  <message>
   <source>Planned size</source>
   <translation>Sollgröße</translation>
  </message>
  <message>
   <source>Average trip</source>
   <translation>Mittlerer Weg</translation>
  </message>
  <message>
   <source>Report</source>
   <translation>Bericht</translation>
  </message>
  <message>
   <source>Make the report</source>
   <translation>Bericht erstellen</translation>
  </message>
  <message>
   <source>Districts by road</source>
   <translation>Bezirke nach Straßenweg</translation>
  </message>
  <message>
   <source>Cover by road</source>
   <translation>Abdeckung über die Straße</translation>
  </message>
  <message>
   <source>PDF (*.pdf)</source>
   <translation>PDF (*.pdf)</translation>
  </message>
  <message>
   <source>A page for each district</source>
   <translation>Eine Seite je Bezirk</translation>
  </message>
  <message>
   <source>A page for each site</source>
   <translation>Eine Seite je Standort</translation>
  </message>
  <message>
   <source>Also make an atlas, as a second layout and a second PDF</source>
   <translation>Auch einen Atlas erstellen, als zweites Layout und zweites PDF</translation>
  </message>
  <message>
   <source>Title</source>
   <translation>Titel</translation>
  </message>
  <message>
   <source>The maps' layers go into a GeoPackage of the same name.</source>
   <translation>Die Layer der Karten kommen in ein GeoPackage gleichen Namens.</translation>
  </message>
  <message>
   <source>The costs have no unit, so the report will show bare numbers.</source>
   <translation>Die Kosten haben keine Einheit, daher zeigt der Bericht bloße Zahlen.</translation>
  </message>
  <message>
   <source>Report…</source>
   <translation>Bericht…</translation>
  </message>
  <message>
   <source>Make a print layout and its PDF, with the map, the figures and the assumptions</source>
   <translation>Ein Drucklayout und sein PDF mit Karte, Kennzahlen und Annahmen erstellen</translation>
  </message>
  <message>
   <source>The plan divides other demand than the study's. Balance it again first.</source>
   <translation>Der Plan teilt eine andere Nachfrage auf als die der Untersuchung. Gleichen Sie ihn zuerst neu aus.</translation>
  </message>
  <message>
   <source>{file} exists. Replace it?</source>
   <translation>{file} ist schon vorhanden. Ersetzen?</translation>
  </message>
  <message>
   <source>The layout "{name}" has been edited. Replace it, or keep it beside the new one? Either way the PDF is written anew.</source>
   <translation>Das Layout „{name}“ wurde bearbeitet. Ersetzen oder neben dem neuen behalten? Das PDF wird in beiden Fällen neu geschrieben.</translation>
  </message>
  <message>
   <source>Keep both</source>
   <translation>Beide behalten</translation>
  </message>
  <message>
   <source>Making the report</source>
   <translation>Der Bericht wird erstellt</translation>
  </message>
  <message>
   <source>Report: {title}</source>
   <translation>Bericht: {title}</translation>
  </message>
  <message>
   <source>{title}: each site</source>
   <translation>{title}: je Standort</translation>
  </message>
  <message>
   <source>The report is in {file}</source>
   <translation>Der Bericht steht in {file}</translation>
  </message>
  <message>
   <source>Open the PDF</source>
   <translation>PDF öffnen</translation>
  </message>
  <message>
   <source>Open the atlas</source>
   <translation>Atlas öffnen</translation>
  </message>
  <message>
   <source>Edit the layout</source>
   <translation>Layout bearbeiten</translation>
  </message>
  <message>
   <source>Calibrate to observed trips</source>
   <translation>An beobachteten Fahrten kalibrieren</translation>
  </message>
  <message>
   <source>File…</source>
   <translation>Datei…</translation>
  </message>
  <message>
   <source>Each trip runs from the start of its line to the end</source>
   <translation>Jede Fahrt führt vom Anfang ihrer Linie zu deren Ende</translation>
  </message>
  <message>
   <source>seconds</source>
   <translation>Sekunden</translation>
  </message>
  <message>
   <source>minutes</source>
   <translation>Minuten</translation>
  </message>
  <message>
   <source>The unit of the duration field's numbers</source>
   <translation>Die Einheit der Zahlen im Dauerfeld</translation>
  </message>
  <message>
   <source>Roadshed fits the speed of each class of road, the delay at signals and the time to start. It tests the fit on a fifth of the trips, which it holds out.</source>
   <translation>Roadshed passt die Geschwindigkeit jeder Straßenklasse, den Verzug an Ampeln und die Startzeit an. Es prüft das Ergebnis an einem zurückgehaltenen Fünftel der Fahrten.</translation>
  </message>
  <message>
   <source>Trips</source>
   <translation>Fahrten</translation>
  </message>
  <message>
   <source>Start x and y</source>
   <translation>Start x und y</translation>
  </message>
  <message>
   <source>End x and y</source>
   <translation>Ziel x und y</translation>
  </message>
  <message>
   <source>Their CRS</source>
   <translation>Ihr KBS</translation>
  </message>
  <message>
   <source>Duration</source>
   <translation>Dauer</translation>
  </message>
  <message>
   <source>Calibrate</source>
   <translation>Kalibrieren</translation>
  </message>
  <message>
   <source>Observed trips</source>
   <translation>Beobachtete Fahrten</translation>
  </message>
  <message>
   <source>These trips are not lines.</source>
   <translation>Diese Fahrten sind keine Linien.</translation>
  </message>
  <message>
   <source>Choose the trips and their fields first.</source>
   <translation>Wählen Sie zuerst die Fahrten und ihre Felder.</translation>
  </message>
  <message>
   <source>The calibrated profile</source>
   <translation>Das kalibrierte Profil</translation>
  </message>
  <message>
   <source>On the {held} trips that were held out, the typical error goes from {before} to {after}. Trips fitted: {fitted}; not usable: {lost}. A signal now takes {signal} s, and starting {start} s.</source>
   <translation>Bei den {held} zurückgehaltenen Fahrten ändert sich der typische Fehler von {before} auf {after}. Angepasste Fahrten: {fitted}; unbrauchbar: {lost}. Eine Ampel kostet jetzt {signal} s, der Start {start} s.</translation>
  </message>
  <message>
   <source>Use this profile</source>
   <translation>Dieses Profil verwenden</translation>
  </message>
  <message>
   <source>The roads were changed meanwhile. Calibrate again.</source>
   <translation>Die Straßen wurden inzwischen geändert. Kalibrieren Sie erneut.</translation>
  </message>
  <message>
   <source>Calibrating</source>
   <translation>Kalibrieren</translation>
  </message>
  <message>
   <source>Zoom to the previous finding</source>
   <translation>Zum vorigen Befund zoomen</translation>
  </message>
  <message>
   <source>Zoom to the next finding</source>
   <translation>Zum nächsten Befund zoomen</translation>
  </message>
  <message>
   <source>Previous</source>
   <translation>Zurück</translation>
  </message>
  <message>
   <source>Next</source>
   <translation>Weiter</translation>
  </message>
  <message>
   <source>Diagnosis</source>
   <translation>Diagnose</translation>
  </message>
  <message>
   <source>The diagnosis found nothing wrong.</source>
   <translation>Die Diagnose hat keine Fehler gefunden.</translation>
  </message>
  <message>
   <source>default speeds: {count}</source>
   <translation>Standardgeschwindigkeiten: {count}</translation>
  </message>
  <message>
   <source>{speeds} (hidden by the layer's filter)</source>
   <translation>{speeds} (vom Filter des Layers ausgeblendet)</translation>
  </message>
  <message>
   <source>islands: {count}</source>
   <translation>Inseln: {count}</translation>
  </message>
  <message>
   <source>one-way traps: {count}</source>
   <translation>Einbahnfallen: {count}</translation>
  </message>
  <message>
   <source>near misses: {count}</source>
   <translation>knappe Lücken: {count}</translation>
  </message>
  <message>
   <source>crossings without a junction: {count}</source>
   <translation>Kreuzungen ohne Knoten: {count}</translation>
  </message>
  <message>
   <source>Found {counts}</source>
   <translation>Gefunden: {counts}</translation>
  </message>
  <message>
   <source>{place} of {count}: {what}</source>
   <translation>{place} von {count}: {what}</translation>
  </message>
  <message>
   <source>road {one} ends {gap} m from road {other}</source>
   <translation>Straße {one} endet {gap} m vor Straße {other}</translation>
  </message>
  <message>
   <source>roads {one} and {other} cross without a junction</source>
   <translation>die Straßen {one} und {other} kreuzen sich ohne Knoten</translation>
  </message>
  <message>
   <source>road {one} has no usable speed</source>
   <translation>Straße {one} hat keine brauchbare Geschwindigkeit</translation>
  </message>
  <message>
   <source>island at road {one}; edges: {edges}</source>
   <translation>Insel bei Straße {one}; Kanten: {edges}</translation>
  </message>
  <message>
   <source>one-way trap at road {one}; edges: {edges}</source>
   <translation>Einbahnfalle bei Straße {one}; Kanten: {edges}</translation>
  </message>
  <message>
   <source>Download from OpenStreetMap</source>
   <translation>Von OpenStreetMap herunterladen</translation>
  </message>
  <message>
   <source>Place name</source>
   <translation>Ortsname</translation>
  </message>
  <message>
   <source>Map extent</source>
   <translation>Kartenausschnitt</translation>
  </message>
  <message>
   <source>Such as Gozo, Malta</source>
   <translation>Etwa Gozo, Malta</translation>
  </message>
  <message>
   <source>Polygons</source>
   <translation>Polygone</translation>
  </message>
  <message>
   <source>Roads come with schools, stations and other amenities, to load as sites. Routes cannot leave the area, so allow a margin. For a whole region, open a .pbf extract.</source>
   <translation>Mit den Straßen kommen Schulen, Wachen und andere Einrichtungen, die sich als Standorte laden lassen. Routen können das Gebiet nicht verlassen; planen Sie also einen Rand ein. Öffnen Sie für eine ganze Region einen .pbf-Auszug.</translation>
  </message>
  <message>
   <source>Data © OpenStreetMap contributors, ODbL</source>
   <translation>Daten © OpenStreetMap-Mitwirkende, ODbL</translation>
  </message>
  <message>
   <source>Looking for the place</source>
   <translation>Der Ort wird gesucht</translation>
  </message>
  <message>
   <source>Find</source>
   <translation>Suchen</translation>
  </message>
  <message>
   <source>Download</source>
   <translation>Herunterladen</translation>
  </message>
  <message>
   <source>Type the name of a place first.</source>
   <translation>Geben Sie zuerst einen Ortsnamen ein.</translation>
  </message>
  <message>
   <source>Network from a line layer</source>
   <translation>Netz aus einem Linienlayer</translation>
  </message>
  <message>
   <source>An SQL condition on the layer's fields</source>
   <translation>Eine SQL-Bedingung an die Felder des Layers</translation>
  </message>
  <message>
   <source>A field holds the cost of the whole line</source>
   <translation>Ein Feld enthält die Kosten der ganzen Linie</translation>
  </message>
  <message>
   <source>Other unit</source>
   <translation>Sonstige</translation>
  </message>
  <message>
   <source>The unit of the cost field</source>
   <translation>Die Einheit des Kostenfelds</translation>
  </message>
  <message>
   <source>The unit of the speeds</source>
   <translation>Die Einheit der Geschwindigkeiten</translation>
  </message>
  <message>
   <source>The cost against the drawn direction. A negative cost bars its direction</source>
   <translation>Die Kosten gegen die Zeichenrichtung. Negative Kosten sperren ihre Richtung</translation>
  </message>
  <message>
   <source>Numbers, or text such as 30 mph</source>
   <translation>Zahlen, oder Text wie 30 mph</translation>
  </message>
  <message>
   <source>The field that marks one-way lines</source>
   <translation>Das Feld, das Einbahnstraßen kennzeichnet</translation>
  </message>
  <message>
   <source>Lines on two levels do not join where they cross</source>
   <translation>Linien auf zwei Ebenen werden an ihrer Kreuzung nicht verbunden</translation>
  </message>
  <message>
   <source>For tooltips and exported roads</source>
   <translation>Für Tooltips und exportierte Straßen</translation>
  </message>
  <message>
   <source>For drawing, with OpenStreetMap's classes such as primary</source>
   <translation>Zum Zeichnen, mit den Klassen von OpenStreetMap wie primary</translation>
  </message>
  <message>
   <source>Marks motorways, ramps, tunnels and other roads without addresses</source>
   <translation>Kennzeichnet Autobahnen, Rampen, Tunnel und andere Straßen ohne Adressen</translation>
  </message>
  <message>
   <source>The level at each line's end, if the first is that at its start</source>
   <translation>Die Ebene am Ende jeder Linie, wenn die erste die an ihrem Anfang ist</translation>
  </message>
  <message>
   <source>Take levels from Z</source>
   <translation>Ebenen aus Z nehmen</translation>
  </message>
  <message>
   <source>Separate values with commas</source>
   <translation>Werte durch Kommas trennen</translation>
  </message>
  <message>
   <source>km/h</source>
   <translation>km/h</translation>
  </message>
  <message>
   <source>For lines that have no usable speed</source>
   <translation>Für Linien ohne brauchbare Geschwindigkeit</translation>
  </message>
  <message>
   <source>It scales all speeds: at 0.5, roads take twice as long</source>
   <translation>Er skaliert alle Geschwindigkeiten: Bei 0,5 dauern Straßen doppelt so lange</translation>
  </message>
  <message>
   <source>m</source>
   <translation>m</translation>
  </message>
  <message>
   <source>Line ends this near to another line are joined to it</source>
   <translation>Linienenden, die so nah an einer anderen Linie liegen, werden mit ihr verbunden</translation>
  </message>
  <message>
   <source>Join lines where they cross</source>
   <translation>Linien an Kreuzungen verbinden</translation>
  </message>
  <message>
   <source>Only rows where</source>
   <translation>Nur Zeilen mit</translation>
  </message>
  <message>
   <source>Cost</source>
   <translation>Kosten</translation>
  </message>
  <message>
   <source>Backward cost</source>
   <translation>Kosten rückwärts</translation>
  </message>
  <message>
   <source>Driving speed</source>
   <translation>Fahrgeschwindigkeit</translation>
  </message>
  <message>
   <source>Default speed, factor</source>
   <translation>Standardtempo, Faktor</translation>
  </message>
  <message>
   <source>Direction field</source>
   <translation>Richtungsfeld</translation>
  </message>
  <message>
   <source>Forward, backward</source>
   <translation>Vorwärts, rückwärts</translation>
  </message>
  <message>
   <source>Level, level at end</source>
   <translation>Ebene, Ebene am Ende</translation>
  </message>
  <message>
   <source>Tolerance</source>
   <translation>Toleranz</translation>
  </message>
  <message>
   <source>Name, class</source>
   <translation>Name, Klasse</translation>
  </message>
  <message>
   <source>Roads without addresses</source>
   <translation>Straßen ohne Adressen</translation>
  </message>
  <message>
   <source>Add a layer of lines to the project first.</source>
   <translation>Fügen Sie dem Projekt zuerst einen Linienlayer hinzu.</translation>
  </message>
  <message>
   <source>The field {name}</source>
   <translation>Das Feld {name}</translation>
  </message>
  <message>
   <source>Length</source>
   <translation>Länge</translation>
  </message>
  <message>
   <source>Time</source>
   <translation>Zeit</translation>
  </message>
  <message>
   <source>This layer has no Z values.</source>
   <translation>Dieser Layer hat keine Z-Werte.</translation>
  </message>
  <message>
   <source>Chosen by their names: {fields}</source>
   <translation>Nach ihren Namen gewählt: {fields}</translation>
  </message>
  <message>
   <source>The open network's source is not known.</source>
   <translation>Die Quelle des geöffneten Netzes ist unbekannt.</translation>
  </message>
  <message>
   <source>The layer {name} is no longer in the project.</source>
   <translation>Der Layer {name} ist nicht mehr im Projekt.</translation>
  </message>
  <message>
   <source>The selection in {name} has changed.</source>
   <translation>Die Auswahl in {name} hat sich geändert.</translation>
  </message>
  <message>
   <source>Zoom to the network</source>
   <translation>Auf das Netz zoomen</translation>
  </message>
  <message>
   <source>Bring all the roads into view</source>
   <translation>Alle Straßen in den Kartenausschnitt holen</translation>
  </message>
  <message>
   <source>Who travels. Walkers ignore one-way streets; emergency vehicles pass gates.</source>
   <translation>Wer unterwegs ist. Für Fußgänger gelten keine Einbahnstraßen; Einsatzfahrzeuge passieren Schranken.</translation>
  </message>
  <message>
   <source>Drive</source>
   <translation>Auto</translation>
  </message>
  <message>
   <source>Walk</source>
   <translation>Zu Fuß</translation>
  </message>
  <message>
   <source>Bike</source>
   <translation>Rad</translation>
  </message>
  <message>
   <source>Emergency</source>
   <translation>Einsatz</translation>
  </message>
  <message>
   <source>Whether the nearest site is the one with the shortest route or with the fastest. A DIMACS graph keeps its own costs.</source>
   <translation>Ob der nächste Standort der mit der kürzesten oder der mit der schnellsten Route ist. Ein DIMACS-Graph behält seine eigenen Kosten.</translation>
  </message>
  <message>
   <source>The sample town's sites were removed. Undo brings them back.</source>
   <translation>Die Standorte der Beispielstadt wurden entfernt. Rückgängig holt sie zurück.</translation>
  </message>
  <message>
   <source>These sites lie outside the new network ({count}): {names}. Remove them?</source>
   <translation>Diese Standorte liegen außerhalb des neuen Netzes ({count}): {names}. Entfernen?</translation>
  </message>
  <message>
   <source>Remove</source>
   <translation>Entfernen</translation>
  </message>
  <message>
   <source>Keep</source>
   <translation>Behalten</translation>
  </message>
  <message>
   <source>These roads have the times of an earlier Roadshed, and no names.</source>
   <translation>Diese Straßen haben die Zeiten eines früheren Roadshed und keine Namen.</translation>
  </message>
  <message>
   <source>The costs have no unit.</source>
   <translation>Die Kosten haben keine Einheit.</translation>
  </message>
  <message>
   <source>Speeds and delays…</source>
   <translation>Geschwindigkeiten und Wartezeiten…</translation>
  </message>
  <message>
   <source>Change how fast roads are travelled, and how long junctions take</source>
   <translation>Ändern, wie schnell Straßen befahren werden und wie lange Kreuzungen dauern</translation>
  </message>
  <message>
   <source>Calibrate to observed trips…</source>
   <translation>An beobachteten Fahrten kalibrieren…</translation>
  </message>
  <message>
   <source>Fit the speeds and delays to trips that were timed, such as a dispatch log</source>
   <translation>Geschwindigkeiten und Wartezeiten an gemessene Fahrten anpassen, etwa ein Einsatzprotokoll</translation>
  </message>
  <message>
   <source>Open an OpenStreetMap file first.</source>
   <translation>Öffnen Sie zuerst eine OpenStreetMap-Datei.</translation>
  </message>
  <message>
   <source>Edit the speeds and delays, or fit them to observed trips</source>
   <translation>Geschwindigkeiten und Wartezeiten bearbeiten oder an beobachtete Fahrten anpassen</translation>
  </message>
  <message>
   <source>Speeds</source>
   <translation>Tempo</translation>
  </message>
  <message>
   <source>This network has no speeds.</source>
   <translation>Dieses Netz hat keine Geschwindigkeiten.</translation>
  </message>
  <message>
   <source>Cannot read the profile: {cause}</source>
   <translation>Das Profil ist nicht lesbar: {cause}</translation>
  </message>
  <message>
   <source>These costs have their unit.</source>
   <translation>Diese Kosten haben ihre Einheit.</translation>
  </message>
  <message>
   <source>Unit of the costs</source>
   <translation>Einheit der Kosten</translation>
  </message>
  <message>
   <source>Not known</source>
   <translation>Nicht bekannt</translation>
  </message>
  <message>
   <source>The costs are in</source>
   <translation>Die Kosten sind in</translation>
  </message>
  <message>
   <source>Your targets and the limit are converted. Type any delays again.</source>
   <translation>Ihre Zielwerte und der Grenzwert werden umgerechnet. Geben Sie Verzögerungen neu ein.</translation>
  </message>
  <message>
   <source>Open roads…</source>
   <translation>Straßen öffnen…</translation>
  </message>
  <message>
   <source>Open an OpenStreetMap, GraphML, DIMACS, TIGER or Roadshed file, or one of lines</source>
   <translation>Eine OpenStreetMap-, GraphML-, DIMACS-, TIGER-, Roadshed- oder Liniendatei öffnen</translation>
  </message>
  <message>
   <source>From a line layer…</source>
   <translation>Aus einem Linienlayer…</translation>
  </message>
  <message>
   <source>Build a network from a layer of the project</source>
   <translation>Ein Netz aus einem Layer des Projekts aufbauen</translation>
  </message>
  <message>
   <source>Download from OpenStreetMap…</source>
   <translation>Von OpenStreetMap herunterladen…</translation>
  </message>
  <message>
   <source>Download the roads of a place, of the map's extent or of a polygon</source>
   <translation>Die Straßen eines Ortes, des Kartenausschnitts oder eines Polygons herunterladen</translation>
  </message>
  <message>
   <source>Sample town</source>
   <translation>Beispielstadt</translation>
  </message>
  <message>
   <source>Open a synthetic town with sites</source>
   <translation>Eine synthetische Stadt mit Standorten öffnen</translation>
  </message>
  <message>
   <source>Build again</source>
   <translation>Neu aufbauen</translation>
  </message>
  <message>
   <source>Build the network again, after its source or its travel profile was edited</source>
   <translation>Das Netz neu aufbauen, nachdem seine Quelle oder sein Reiseprofil geändert wurde</translation>
  </message>
  <message>
   <source>Unit of the costs…</source>
   <translation>Einheit der Kosten…</translation>
  </message>
  <message>
   <source>Say what a graph's own costs measure, so that they show in minutes or miles</source>
   <translation>Angeben, was die eigenen Kosten eines Graphen messen, damit sie in Minuten oder Meilen erscheinen</translation>
  </message>
  <message>
   <source>Settings…</source>
   <translation>Einstellungen…</translation>
  </message>
  <message>
   <source>Servers, travel profiles, the engine's Python and caches</source>
   <translation>Server, Reiseprofile, das Python der Engine und Zwischenspeicher</translation>
  </message>
  <message>
   <source>Check</source>
   <translation>Prüfen</translation>
  </message>
  <message>
   <source>Find faults in the roads: parts that are cut off, one-way traps, small gaps, and crossings without a junction</source>
   <translation>Fehler in den Straßen finden: abgeschnittene Teile, Einbahnfallen, kleine Lücken und Kreuzungen ohne Knoten</translation>
  </message>
  <message>
   <source>Show the sites' snap legs</source>
   <translation>Zuwege der Standorte zeigen</translation>
  </message>
  <message>
   <source>Draw a line from each site to the spot where it joins the network</source>
   <translation>Von jedem Standort eine Linie zu seinem Anschluss an das Netz zeichnen</translation>
  </message>
  <message>
   <source>Snap legs of a layer…</source>
   <translation>Zuwege eines Layers…</translation>
  </message>
  <message>
   <source>Add a layer of the lines by which a layer's points join the network</source>
   <translation>Einen Layer mit den Linien hinzufügen, über die die Punkte eines Layers an das Netz anschließen</translation>
  </message>
  <message>
   <source>Road networks ({every});;Line layers ({layers});;All files (*)</source>
   <translation>Straßennetze ({every});;Linienlayer ({layers});;Alle Dateien (*)</translation>
  </message>
  <message>
   <source>Open a road network</source>
   <translation>Straßennetz öffnen</translation>
  </message>
  <message>
   <source>Amenities to load as sites, under Load sites: {count}</source>
   <translation>Einrichtungen, die sich unter „Standorte laden“ übernehmen lassen: {count}</translation>
  </message>
  <message>
   <source>Snap legs of a layer</source>
   <translation>Zuwege eines Layers</translation>
  </message>
  <message>
   <source>Id</source>
   <translation>ID</translation>
  </message>
  <message>
   <source>Snap legs</source>
   <translation>Zuwege</translation>
  </message>
  <message>
   <source>{reason} The choice applies to the next network you open.</source>
   <translation>{reason} Die Wahl gilt für das nächste Netz, das Sie öffnen.</translation>
  </message>
  <message>
   <source>The arrow beside Open roads has layers, downloads and a sample town.</source>
   <translation>Der Pfeil neben „Straßen öffnen“ bietet Layer, Downloads und eine Beispielstadt.</translation>
  </message>
  <message>
   <source>{name}: {nodes} junctions</source>
   <translation>{name}: {nodes} Knoten</translation>
  </message>
  <message>
   <source>schematic layout</source>
   <translation>schematisch</translation>
  </message>
  <message>
   <source>costs without a unit</source>
   <translation>Kosten ohne Einheit</translation>
  </message>
  <message>
   <source>own speeds</source>
   <translation>eigenes Tempo</translation>
  </message>
  <message>
   <source>speeds at {share}</source>
   <translation>Tempo bei {share}</translation>
  </message>
  <message>
   <source>The roads inside the outline are downloaded. The wheel zooms.</source>
   <translation>Die Straßen im Umriss werden heruntergeladen. Das Mausrad zoomt.</translation>
  </message>
  <message>
   <source>{name}: about {size} km²</source>
   <translation>{name}: etwa {size} km²</translation>
  </message>
  <message>
   <source>Speeds and delays</source>
   <translation>Geschwindigkeiten und Wartezeiten</translation>
  </message>
  <message>
   <source>Below 100% for the rush hour or for snow</source>
   <translation>Unter 100 % für Berufsverkehr oder Schnee</translation>
  </message>
  <message>
   <source>All speeds at</source>
   <translation>Alle Geschwindigkeiten bei</translation>
  </message>
  <message>
   <source>These roads bring their own speeds. Only OpenStreetMap's have a profile.</source>
   <translation>Diese Straßen bringen ihre Geschwindigkeiten mit. Nur die von OpenStreetMap haben ein Profil.</translation>
  </message>
  <message>
   <source>Built-in values</source>
   <translation>Eingebaute Werte</translation>
  </message>
  <message>
   <source>Save as…</source>
   <translation>Speichern unter…</translation>
  </message>
  <message>
   <source>Write a profile file, for Processing and the command</source>
   <translation>Eine Profildatei schreiben, für die Verarbeitung und die Kommandozeile</translation>
  </message>
  <message>
   <source>Surfaces</source>
   <translation>Oberflächen</translation>
  </message>
  <message>
   <source>Surface</source>
   <translation>Oberfläche</translation>
  </message>
  <message>
   <source>At most</source>
   <translation>Höchstens</translation>
  </message>
  <message>
   <source>Share of a speed limit that is driven</source>
   <translation>Gefahrener Anteil eines Tempolimits</translation>
  </message>
  <message>
   <source>Class of road</source>
   <translation>Straßenklasse</translation>
  </message>
  <message>
   <source>Without a limit</source>
   <translation>Ohne Tempolimit</translation>
  </message>
  <message>
   <source>Adjusted to</source>
   <translation>Angepasst auf</translation>
  </message>
  <message>
   <source>At the start of every trip</source>
   <translation>Zu Beginn jeder Fahrt</translation>
  </message>
  <message>
   <source>At traffic signals</source>
   <translation>An Ampeln</translation>
  </message>
  <message>
   <source>At a stop sign</source>
   <translation>An einem Stoppschild</translation>
  </message>
  <message>
   <source>At a give-way sign</source>
   <translation>An einem Vorfahrt-gewähren-Schild</translation>
  </message>
  <message>
   <source>At any junction</source>
   <translation>An jeder Kreuzung</translation>
  </message>
  <message>
   <source>At a gate or a barrier</source>
   <translation>An einem Tor oder einer Schranke</translation>
  </message>
  <message>
   <source>Waiting for a ferry</source>
   <translation>Warten auf eine Fähre</translation>
  </message>
  <message>
   <source>Travel profiles (*.json)</source>
   <translation>Reiseprofile (*.json)</translation>
  </message>
  <message>
   <source>Save the profile</source>
   <translation>Profil speichern</translation>
  </message>
  <message>
   <source>Roadshed settings</source>
   <translation>Roadshed-Einstellungen</translation>
  </message>
  <message>
   <source>The public server</source>
   <translation>Der öffentliche Server</translation>
  </message>
  <message>
   <source>Overpass address</source>
   <translation>Overpass-Adresse</translation>
  </message>
  <message>
   <source>Nominatim address</source>
   <translation>Nominatim-Adresse</translation>
  </message>
  <message>
   <source>Driving profile</source>
   <translation>Autoprofil</translation>
  </message>
  <message>
   <source>Walking profile</source>
   <translation>Fußprofil</translation>
  </message>
  <message>
   <source>Cycling profile</source>
   <translation>Radprofil</translation>
  </message>
  <message>
   <source>Emergency profile</source>
   <translation>Einsatzprofil</translation>
  </message>
  <message>
   <source>Roadshed's own</source>
   <translation>Das eigene von Roadshed</translation>
  </message>
  <message>
   <source>A Python, or the folder of an environment, with Roadshed's packages</source>
   <translation>Ein Python, oder der Ordner einer Umgebung, mit den Paketen von Roadshed</translation>
  </message>
  <message>
   <source>Engine's Python</source>
   <translation>Python der Engine</translation>
  </message>
  <message>
   <source>ROADSHED_PYTHON is set, and takes its place.</source>
   <translation>ROADSHED_PYTHON ist gesetzt und hat Vorrang.</translation>
  </message>
  <message>
   <source>Clear</source>
   <translation>Leeren</translation>
  </message>
  <message>
   <source>Delete downloads and built networks, except the open one</source>
   <translation>Downloads und aufgebaute Netze löschen, außer dem geöffneten</translation>
  </message>
  <message>
   <source>Caches</source>
   <translation>Zwischenspeicher</translation>
  </message>
  <message>
   <source>{file} does not exist</source>
   <translation>{file} existiert nicht</translation>
  </message>
  <message>
   <source>Choose a file</source>
   <translation>Datei wählen</translation>
  </message>
  <message>
   <source>The built-in one</source>
   <translation>Das eingebaute</translation>
  </message>
  <message>
   <source>Which OpenStreetMap ways may be used, and how fast</source>
   <translation>Welche OpenStreetMap-Wege benutzt werden dürfen, und wie schnell</translation>
  </message>
  <message>
   <source>Save a copy to edit</source>
   <translation>Eine Kopie zum Bearbeiten speichern</translation>
  </message>
  <message>
   <source>Copy…</source>
   <translation>Kopieren…</translation>
  </message>
  <message>
   <source>Save a copy of the built-in profile, to edit as text, and use it</source>
   <translation>Eine Kopie des eingebauten Profils speichern, um sie als Text zu bearbeiten, und sie verwenden</translation>
  </message>
  <message>
   <source>Empty</source>
   <translation>Leer</translation>
  </message>
  <message>
   <source>Exact</source>
   <translation>Exakt</translation>
  </message>
  <message>
   <source>Directed</source>
   <translation>Gerichtet</translation>
  </message>
  <message>
   <source>Fast query</source>
   <translation>Schnelle Abfrage</translation>
  </message>
  <message>
   <source>Fast update</source>
   <translation>Schnelle Änderung</translation>
  </message>
  <message>
   <source>Building the oracle</source>
   <translation>Orakel wird aufgebaut</translation>
  </message>
  <message>
   <source>{method}: not ready yet</source>
   <translation>{method}: noch nicht bereit</translation>
  </message>
  <message>
   <source>{method}: not built; see the Research tab</source>
   <translation>{method}: nicht aufgebaut; siehe Reiter Forschung</translation>
  </message>
  <message>
   <source>{sites}, junction to junction</source>
   <translation>{sites}, von Knoten zu Knoten</translation>
  </message>
  <message>
   <source>Any site</source>
   <translation>Jeder Standort</translation>
  </message>
  <message>
   <source>No legs or delays; all roads two-way</source>
   <translation>Ohne Zuwege und Verzug; alle Straßen in beide Richtungen</translation>
  </message>
  <message>
   <source>No legs or delays</source>
   <translation>Ohne Zuwege und Verzug</translation>
  </message>
  <message>
   <source>Exact: {cost}</source>
   <translation>Exakt: {cost}</translation>
  </message>
  <message>
   <source>{method}: {cost} (+{excess}%, at most {limit}%)</source>
   <translation>{method}: {cost} (+{excess} %, höchstens {limit} %)</translation>
  </message>
  <message>
   <source>The oracle could not be opened. Build it again.</source>
   <translation>Das Orakel ließ sich nicht öffnen. Bauen Sie es neu auf.</translation>
  </message>
  <message>
   <source>Approximate oracles</source>
   <translation>Näherungsorakel</translation>
  </message>
  <message>
   <source>The oracle whose cost the query tool shows beside the exact one</source>
   <translation>Das Orakel, dessen Kosten die Abfrage neben den exakten zeigt</translation>
  </message>
  <message>
   <source>Epsilon: the oracle's cost is at most 1 + epsilon times the exact one</source>
   <translation>Epsilon: Die Kosten des Orakels betragen höchstens 1 + Epsilon mal die exakten</translation>
  </message>
  <message>
   <source>Query</source>
   <translation>Abfrage</translation>
  </message>
  <message>
   <source>Hover for the exact and the approximate cost.</source>
   <translation>Zeigt unter dem Mauszeiger die exakten und die genäherten Kosten.</translation>
  </message>
  <message>
   <source>Build</source>
   <translation>Aufbauen</translation>
  </message>
  <message>
   <source>Build the oracle again after it was cancelled.</source>
   <translation>Das Orakel nach einem Abbruch erneut aufbauen.</translation>
  </message>
  <message>
   <source>Choose an oracle first.</source>
   <translation>Wählen Sie zuerst ein Orakel.</translation>
  </message>
  <message>
   <source>It is built, or being built.</source>
   <translation>Es ist fertig oder wird gerade aufgebaut.</translation>
  </message>
  <message>
   <source>The query tool shows exact costs only.</source>
   <translation>Die Abfrage zeigt nur exakte Kosten.</translation>
  </message>
  <message>
   <source>Building…</source>
   <translation>Wird aufgebaut…</translation>
  </message>
  <message>
   <source>Not built.</source>
   <translation>Nicht aufgebaut.</translation>
  </message>
  <message>
   <source>Ready: {size} MB, about {depth} separator paths for each junction.</source>
   <translation>Bereit: {size} MB, etwa {depth} Separatorpfade je Knoten.</translation>
  </message>
  <message>
   <source>Choose an oracle to see its answer beside them.</source>
   <translation>Wählen Sie ein Orakel, um seine Antwort daneben zu sehen.</translation>
  </message>
  <message>
   <source>Both compared costs are between junctions: the pointer and the shown sites move to the nearer end of their road, and no legs or delays count.</source>
   <translation>Beide verglichenen Kosten gelten zwischen Knoten: Der Mauszeiger und die gezeigten Standorte rücken an das nähere Ende ihrer Straße; Zuwege und Verzögerungen zählen nicht.</translation>
  </message>
  <message>
   <source>Both take every road as two-way, with no banned turns.</source>
   <translation>Beide nehmen jede Straße als in beide Richtungen befahrbar an, ohne Abbiegeverbote.</translation>
  </message>
  <message>
   <source>Purple: the separator paths of the junction; bold, the one used, with its portals. Orange: the oracle's way through two portals. Black: the exact route.</source>
   <translation>Violett: die Separatorpfade des Knotens; fett der benutzte, mit seinen Portalen. Orange: der Weg des Orakels über zwei Portale. Schwarz: die exakte Route.</translation>
  </message>
  <message>
   <source>Ranges and linked groups</source>
   <translation>Reichweiten und Gruppen</translation>
  </message>
  <message>
   <source>Ranges</source>
   <translation>Reichweiten</translation>
  </message>
  <message>
   <source>Show the ranges in place of the regions</source>
   <translation>Die Reichweiten statt der Gebiete zeigen</translation>
  </message>
  <message>
   <source>The range, on the ground, of sites that have none of their own</source>
   <translation>Die Reichweite im Gelände für Standorte ohne eigene</translation>
  </message>
  <message>
   <source>Default:</source>
   <translation>Vorgabe:</translation>
  </message>
  <message>
   <source>Drag</source>
   <translation>Ziehen</translation>
  </message>
  <message>
   <source>Drag from a site or its rim to set its range; Delete restores the default. Click a site to switch it off and on.</source>
   <translation>Ziehen Sie von einem Standort oder seinem Rand aus, um die Reichweite zu setzen; Entf stellt die Vorgabe wieder her. Ein Klick schaltet einen Standort aus und ein.</translation>
  </message>
  <message>
   <source>Reach</source>
   <translation>Verbunden?</translation>
  </message>
  <message>
   <source>Click two sites: can they reach each other?</source>
   <translation>Zwei Standorte anklicken: Erreichen sie einander?</translation>
  </message>
  <message>
   <source>Write the groups, and the sites whose loss would split one, to a GeoPackage</source>
   <translation>Die Gruppen und die Standorte, deren Ausfall eine Gruppe teilen würde, in ein GeoPackage schreiben</translation>
  </message>
  <message>
   <source>Export groups</source>
   <translation>Gruppen exportieren</translation>
  </message>
  <message>
   <source>A layer of sites with ranges</source>
   <translation>Ein Layer von Standorten mit Reichweiten</translation>
  </message>
  <message>
   <source>The field of ranges, in metres</source>
   <translation>Das Feld der Reichweiten, in Metern</translation>
  </message>
  <message>
   <source>Load ranges</source>
   <translation>Reichweiten laden</translation>
  </message>
  <message>
   <source>Take the ranges from this field. Features that are no sites yet are added.</source>
   <translation>Die Reichweiten aus diesem Feld übernehmen. Objekte, die noch keine Standorte sind, kommen hinzu.</translation>
  </message>
  <message>
   <source>Choose a layer and a field first.</source>
   <translation>Wählen Sie zuerst einen Layer und ein Feld.</translation>
  </message>
  <message>
   <source>Ranges read: {count}. Sites added: {added}</source>
   <translation>Gelesene Reichweiten: {count}. Hinzugefügte Standorte: {added}</translation>
  </message>
  <message>
   <source>Loading ranges</source>
   <translation>Reichweiten werden geladen</translation>
  </message>
  <message>
   <source>Groups: {count}</source>
   <translation>Gruppen: {count}</translation>
  </message>
  <message>
   <source>Groups: {count}. Sites whose loss would split one (ringed): {critical}</source>
   <translation>Gruppen: {count}. Standorte, deren Ausfall eine teilen würde (umringt): {critical}</translation>
  </message>
  <message>
   <source>Change the default range</source>
   <translation>Vorgabe der Reichweite ändern</translation>
  </message>
  <message>
   <source>Change range</source>
   <translation>Reichweite ändern</translation>
  </message>
  <message>
   <source>No site's range covers this place</source>
   <translation>Dieser Ort liegt in keiner Reichweite</translation>
  </message>
  <message>
   <source>{a} and {b} can reach each other</source>
   <translation>{a} und {b} erreichen einander</translation>
  </message>
  <message>
   <source>{a} and {b} cannot reach each other</source>
   <translation>{a} und {b} erreichen einander nicht</translation>
  </message>
  <message>
   <source>Now click another site</source>
   <translation>Klicken Sie nun einen anderen Standort an</translation>
  </message>
  <message>
   <source>The category of sites that the map, the figures and the districts are about</source>
   <translation>Die Kategorie der Standorte, um die es in Karte, Kennzahlen und Bezirken geht</translation>
  </message>
  <message>
   <source>What the roads are coloured by</source>
   <translation>Wonach die Straßen gefärbt werden</translation>
  </message>
  <message>
   <source>Colour by</source>
   <translation>Farbe</translation>
  </message>
  <message>
   <source>All</source>
   <translation>Alle</translation>
  </message>
  <message>
   <source>Nothing</source>
   <translation>Nichts</translation>
  </message>
  <message>
   <source>Travel cost</source>
   <translation>Wegekosten</translation>
  </message>
  <message>
   <source>Separators</source>
   <translation>Separatoren</translation>
  </message>
  <message>
   <source>Cells</source>
   <translation>Zellen</translation>
  </message>
  <message>
   <source>Show the cells and their separators in place of the regions</source>
   <translation>Die Zellen und ihre Separatoren statt der Gebiete zeigen</translation>
  </message>
  <message>
   <source>Descend</source>
   <translation>Absteigen</translation>
  </message>
  <message>
   <source>Click a cell to descend into it. Right-click to go up.</source>
   <translation>Ein Klick steigt in eine Zelle ab, ein Rechtsklick wieder auf.</translation>
  </message>
  <message>
   <source>Click two places to see the separator nodes that their query looks at</source>
   <translation>Zwei Orte anklicken, um die Separatorknoten zu sehen, die ihre Abfrage betrachtet</translation>
  </message>
  <message>
   <source>How many rounds of cuts have been made</source>
   <translation>Wie viele Runden von Schnitten gemacht wurden</translation>
  </message>
  <message>
   <source>The cells above, by their number of nodes</source>
   <translation>Die übergeordneten Zellen, mit ihrer Knotenzahl</translation>
  </message>
  <message>
   <source>Separators use the undirected view. Distances still obey one-way roads.</source>
   <translation>Separatoren nutzen die ungerichtete Sicht. Distanzen beachten weiterhin Einbahnstraßen.</translation>
  </message>
  <message>
   <source>Level {level}</source>
   <translation>Ebene {level}</translation>
  </message>
  <message>
   <source>Network</source>
   <translation>Netz</translation>
  </message>
  <message>
   <source>Looked at from the start: {count}</source>
   <translation>Vom Start aus betrachtet: {count}</translation>
  </message>
  <message>
   <source>Looked at from the end: {count}</source>
   <translation>Vom Ziel aus betrachtet: {count}</translation>
  </message>
  <message>
   <source>Looked at from both: {count}</source>
   <translation>Von beiden aus betrachtet: {count}</translation>
  </message>
  <message>
   <source>{cost}, within one road</source>
   <translation>{cost}, innerhalb einer Straße</translation>
  </message>
  <message>
   <source>{cost}, crossing a separator of level {level}</source>
   <translation>{cost}, über einen Separator der Ebene {level}</translation>
  </message>
  <message>
   <source>Cells: {cells}; nodes in the largest: {largest}</source>
   <translation>Zellen: {cells}; Knoten in der größten: {largest}</translation>
  </message>
  <message>
   <source>Separator nodes of this level: {count}</source>
   <translation>Separatorknoten dieser Ebene: {count}</translation>
  </message>
  <message>
   <source>Separator nodes of earlier levels</source>
   <translation>Separatorknoten früherer Ebenen</translation>
  </message>
  <message>
   <source>Zoom in to see {count} more</source>
   <translation>Hineinzoomen, um {count} weitere zu sehen</translation>
  </message>
  <message>
   <source>The separator strategy. Choosing another rebuilds the index.</source>
   <translation>Die Separatorstrategie. Eine andere Wahl baut den Index neu auf.</translation>
  </message>
  <message>
   <source>Compare…</source>
   <translation>Vergleichen…</translation>
  </message>
  <message>
   <source>Build the index with each of the five strategies, and compare them</source>
   <translation>Den Index mit jeder der fünf Strategien aufbauen und sie vergleichen</translation>
  </message>
  <message>
   <source>Store distances</source>
   <translation>Distanzen speichern</translation>
  </message>
  <message>
   <source>The exact distance oracle: keep every node's distances to its separator nodes with the network, which makes large batches of distances faster</source>
   <translation>Das exakte Distanzorakel: Die Distanzen jedes Knotens zu seinen Separatorknoten werden mit dem Netz gespeichert, was große Mengen von Abfragen beschleunigt</translation>
  </message>
  <message>
   <source>It would take too much memory for this network.</source>
   <translation>Für dieses Netz bräuchte es zu viel Speicher.</translation>
  </message>
  <message>
   <source>Store distances ({size} MB)</source>
   <translation>Distanzen speichern ({size} MB)</translation>
  </message>
  <message>
   <source>Comparing separator strategies</source>
   <translation>Separatorstrategien werden verglichen</translation>
  </message>
  <message>
   <source>Nodes in the first separator</source>
   <translation>Knoten im ersten Separator</translation>
  </message>
  <message>
   <source>Nodes in the largest separator</source>
   <translation>Knoten im größten Separator</translation>
  </message>
  <message>
   <source>Largest part's share, first cut</source>
   <translation>Anteil des größten Teils, erster Schnitt</translation>
  </message>
  <message>
   <source>Largest part's share, mean</source>
   <translation>Anteil des größten Teils, Mittel</translation>
  </message>
  <message>
   <source>Levels</source>
   <translation>Ebenen</translation>
  </message>
  <message>
   <source>Separator nodes above a node, mean</source>
   <translation>Separatorknoten über einem Knoten, Mittel</translation>
  </message>
  <message>
   <source>Shortcuts</source>
   <translation>Abkürzungen</translation>
  </message>
  <message>
   <source>Stored distances would take (MB)</source>
   <translation>Bedarf gespeicherter Distanzen (MB)</translation>
  </message>
  <message>
   <source>Build time (s)</source>
   <translation>Aufbauzeit (s)</translation>
  </message>
  <message>
   <source>Time for one distance (µs)</source>
   <translation>Zeit je Distanz (µs)</translation>
  </message>
  <message>
   <source>Separator strategies</source>
   <translation>Separatorstrategien</translation>
  </message>
  <message>
   <source>All gave the same distances. Lower is better in every row.</source>
   <translation>Alle lieferten dieselben Distanzen. In jeder Zeile ist weniger besser.</translation>
  </message>
  <message>
   <source>The strategies gave different distances. Please report this as a fault.</source>
   <translation>Die Strategien lieferten verschiedene Distanzen. Bitte melden Sie das als Fehler.</translation>
  </message>
  <message>
   <source>Rebuild with the selected strategy</source>
   <translation>Mit der gewählten Strategie neu aufbauen</translation>
  </message>
  <message>
   <source>Load sites</source>
   <translation>Standorte laden</translation>
  </message>
  <message>
   <source>Name</source>
   <translation>Name</translation>
  </message>
  <message>
   <source>What the dock, the map and the results call each site</source>
   <translation>Wie Bedienfeld, Karte und Ergebnisse jeden Standort nennen</translation>
  </message>
  <message>
   <source>Category</source>
   <translation>Kategorie</translation>
  </message>
  <message>
   <source>The kind of site, such as fire or school</source>
   <translation>Die Art des Standorts, etwa Feuerwehr oder Schule</translation>
  </message>
  <message>
   <source>Delay</source>
   <translation>Verzug</translation>
  </message>
  <message>
   <source>Added to every trip of a site, such as its turnout time</source>
   <translation>Kommt zu jedem Weg eines Standorts hinzu, etwa die Ausrückzeit</translation>
  </message>
  <message>
   <source>The most demand that a site's district may hold</source>
   <translation>Die größte Nachfrage, die der Bezirk eines Standorts enthalten darf</translation>
  </message>
  <message>
   <source>How many staff a site sends. Without a field, each sends one</source>
   <translation>Wie viele Kräfte ein Standort schickt. Ohne Feld schickt jeder eine</translation>
  </message>
  <message>
   <source>A field that differs for every site</source>
   <translation>Ein Feld, das für jeden Standort verschieden ist</translation>
  </message>
  <message>
   <source>The category of the sites that have none in a field</source>
   <translation>Die Kategorie der Standorte, die keine in einem Feld haben</translation>
  </message>
  <message>
   <source>metres</source>
   <translation>Meter</translation>
  </message>
  <message>
   <source>feet</source>
   <translation>Fuß</translation>
  </message>
  <message>
   <source>as the costs</source>
   <translation>wie die Kosten</translation>
  </message>
  <message>
   <source>The unit of the delay field's numbers</source>
   <translation>Die Einheit der Zahlen im Verzugsfeld</translation>
  </message>
  <message>
   <source>or else</source>
   <translation>sonst</translation>
  </message>
  <message>
   <source>in</source>
   <translation>in</translation>
  </message>
  <message>
   <source>A polygon or a multipoint is reached at its nearest entrance.</source>
   <translation>Ein Polygon oder Multipunkt wird am nächsten Eingang erreicht.</translation>
  </message>
  <message>
   <source>Follow the layer as it is edited or filtered</source>
   <translation>Dem Layer folgen, wenn er bearbeitet oder gefiltert wird</translation>
  </message>
  <message>
   <source>A selection is copied once.</source>
   <translation>Eine Auswahl wird einmalig kopiert.</translation>
  </message>
  <message>
   <source>Loading sites</source>
   <translation>Standorte werden geladen</translation>
  </message>
  <message>
   <source>There are already sites of this category or from this layer ({count}): {names}. Replace them with the {new} that you are loading?</source>
   <translation>Es gibt schon Standorte dieser Kategorie oder aus diesem Layer ({count}): {names}. Sollen sie durch die {new} ersetzt werden, die Sie laden?</translation>
  </message>
  <message>
   <source>Add to them</source>
   <translation>Hinzufügen</translation>
  </message>
  <message>
   <source>Sites added: {count}</source>
   <translation>Hinzugefügte Standorte: {count}</translation>
  </message>
  <message>
   <source>Following the layer</source>
   <translation>Dem Layer folgen</translation>
  </message>
  <message>
   <source>These sites were changed by hand, and keep those changes: {names}. To take the layer's values instead, load it again.</source>
   <translation>Diese Standorte behalten Ihre Änderungen von Hand: {names}. Um stattdessen die Werte des Layers zu übernehmen, laden Sie ihn erneut.</translation>
  </message>
  <message>
   <source>Place sites</source>
   <translation>Standorte</translation>
  </message>
  <message>
   <source>Click to add a site or switch one off and on. Drag to move; Delete removes.</source>
   <translation>Ein Klick fügt einen Standort hinzu oder schaltet ihn aus und ein. Ziehen verschiebt ihn, Entf entfernt ihn.</translation>
  </message>
  <message>
   <source>Hover for the nearest site of each category. Click two places for their route.</source>
   <translation>Zeigen Sie auf einen Ort für den nächsten Standort jeder Kategorie. Zwei Klicks ergeben eine Route.</translation>
  </message>
  <message>
   <source>The category of the sites that you add, such as fire or school</source>
   <translation>Die Kategorie neuer Standorte, etwa Feuerwehr oder Schule</translation>
  </message>
  <message>
   <source>Add as</source>
   <translation>Neu als</translation>
  </message>
  <message>
   <source>Remove the selected sites</source>
   <translation>Die gewählten Standorte entfernen</translation>
  </message>
  <message>
   <source>Select a site first.</source>
   <translation>Wählen Sie zuerst einen Standort.</translation>
  </message>
  <message>
   <source>From a layer…</source>
   <translation>Aus einem Layer…</translation>
  </message>
  <message>
   <source>Load sites from a layer of points or polygons</source>
   <translation>Standorte aus einem Punkt- oder Polygonlayer laden</translation>
  </message>
  <message>
   <source>From a file…</source>
   <translation>Aus einer Datei…</translation>
  </message>
  <message>
   <source>Load sites from a CSV file, a workbook or a vector file</source>
   <translation>Standorte aus einer CSV-Datei, einer Arbeitsmappe oder einer Vektordatei laden</translation>
  </message>
  <message>
   <source>Stop following</source>
   <translation>Nicht mehr folgen</translation>
  </message>
  <message>
   <source>Keep the sites as they are, whatever happens to their layer</source>
   <translation>Die Standorte so belassen, was immer mit ihrem Layer geschieht</translation>
  </message>
  <message>
   <source>No layer is followed.</source>
   <translation>Es wird keinem Layer gefolgt.</translation>
  </message>
  <message>
   <source>Load sites from a layer, a file or the network's amenities</source>
   <translation>Standorte aus einem Layer, einer Datei oder den Einrichtungen des Netzes laden</translation>
  </message>
  <message>
   <source>Amenities in the network</source>
   <translation>Einrichtungen im Netz</translation>
  </message>
  <message>
   <source>Add these amenities as sites</source>
   <translation>Diese Einrichtungen als Standorte hinzufügen</translation>
  </message>
  <message>
   <source>Tables and layers ({patterns});;All files (*)</source>
   <translation>Tabellen und Layer ({patterns});;Alle Dateien (*)</translation>
  </message>
  <message>
   <source>Left out, as they are over 20 km from any road: {names}</source>
   <translation>Ausgelassen, da über 20 km von jeder Straße entfernt: {names}</translation>
  </message>
  <message>
   <source>Over 1 km from their road: {names}</source>
   <translation>Über 1 km von ihrer Straße entfernt: {names}</translation>
  </message>
  <message>
   <source>Delays that do not count until you switch Measure back: {count}</source>
   <translation>Standorte, deren Verzug erst wieder zählt, wenn Sie das Maß zurückstellen: {count}</translation>
  </message>
  <message>
   <source>Follows the layer {name}.</source>
   <translation>Folgt dem Layer {name}.</translation>
  </message>
  <message>
   <source>A followed layer is missing. Its sites stay as they were.</source>
   <translation>Ein verfolgter Layer fehlt. Seine Standorte bleiben, wie sie waren.</translation>
  </message>
  <message>
   <source>Untick a site to switch it off. Double-click a cell to edit it.</source>
   <translation>Ohne Häkchen ist ein Standort ausgeschaltet. Ein Doppelklick bearbeitet eine Zelle.</translation>
  </message>
  <message>
   <source>Added to every trip of this site. Type it with its unit, as 90 s.</source>
   <translation>Kommt zu jedem Weg dieses Standorts hinzu. Mit Einheit eingeben, etwa 90 s.</translation>
  </message>
  <message>
   <source>Road</source>
   <translation>Straße</translation>
  </message>
  <message>
   <source>The length of road that this site is nearest to</source>
   <translation>Die Länge der Straßen, denen dieser Standort am nächsten ist</translation>
  </message>
  <message>
   <source>How much of the study's demand this site is nearest to</source>
   <translation>Für wie viel der Nachfrage dieser Standort der nächste ist</translation>
  </message>
  <message>
   <source>How many staff this site sends</source>
   <translation>Wie viele Kräfte dieser Standort schickt</translation>
  </message>
  <message>
   <source>The staff must be a number from 0 up.</source>
   <translation>Die Kräfte müssen eine Zahl ab 0 sein.</translation>
  </message>
  <message>
   <source>Type the delay with its unit: {example}</source>
   <translation>Geben Sie den Verzug mit Einheit ein: {example}</translation>
  </message>
  <message>
   <source>{count} edges</source>
   <translation>{count} Kanten</translation>
  </message>
  <message>
   <source>Click the corners of the area</source>
   <translation>Klicken Sie auf die Ecken des Gebiets</translation>
  </message>
  <message>
   <source>Right-click to finish</source>
   <translation>Rechtsklick zum Abschließen</translation>
  </message>
  <message>
   <source>Right-click to remove this area</source>
   <translation>Rechtsklick entfernt dieses Gebiet</translation>
  </message>
  <message>
   <source>Reopen area</source>
   <translation>Gebiet freigeben</translation>
  </message>
  <message>
   <source>Close area</source>
   <translation>Gebiet sperren</translation>
  </message>
  <message>
   <source>Draw area</source>
   <translation>Zeichnen</translation>
  </message>
  <message>
   <source>Draw a flood or a parade. What a closed area covers is out of reach.</source>
   <translation>Ein Hochwasser oder einen Umzug zeichnen. Was ein gesperrtes Gebiet bedeckt, ist unerreichbar.</translation>
  </message>
  <message>
   <source>Closed</source>
   <translation>Gesperrt</translation>
  </message>
  <message>
   <source>What the next area does: closes its roads, or multiplies their cost</source>
   <translation>Was das nächste Gebiet tut: seine Straßen sperren oder ihre Kosten multiplizieren</translation>
  </message>
  <message>
   <source>Reopen all areas</source>
   <translation>Alle Gebiete freigeben</translation>
  </message>
  <message>
   <source>Remove the drawn areas, and stop following the layer</source>
   <translation>Die gezeichneten Gebiete entfernen und dem Layer nicht mehr folgen</translation>
  </message>
  <message>
   <source>No area is closed.</source>
   <translation>Kein Gebiet ist gesperrt.</translation>
  </message>
  <message>
   <source>Points, lines or polygons that close or slow roads. Its edits are followed.</source>
   <translation>Punkte, Linien oder Polygone, die Straßen sperren oder verlangsamen. Änderungen am Layer werden übernommen.</translation>
  </message>
  <message>
   <source>What the layer does. In a field of factors, a blank closes the roads.</source>
   <translation>Was der Layer tut. In einem Feld mit Faktoren sperrt ein leerer Wert die Straßen.</translation>
  </message>
  <message>
   <source>Change what the layer does</source>
   <translation>Wirkung des Layers ändern</translation>
  </message>
  <message>
   <source>Choose a layer first.</source>
   <translation>Wählen Sie zuerst einen Layer.</translation>
  </message>
  <message>
   <source>By a layer</source>
   <translation>Aus Layer</translation>
  </message>
  <message>
   <source>Close roads by a layer</source>
   <translation>Straßen durch einen Layer sperren</translation>
  </message>
  <message>
   <source>Roads closed: {closed}; slowed: {slowed}</source>
   <translation>Gesperrte Straßen: {closed}; verlangsamte: {slowed}</translation>
  </message>
  <message>
   <source>Areas that touch no road: {count}</source>
   <translation>Gebiete, die keine Straße berühren: {count}</translation>
  </message>
  <message>
   <source>Choose several sites</source>
   <translation>Mehrere Standorte wählen</translation>
  </message>
  <message>
   <source>The shortest average trip</source>
   <translation>Der kürzeste mittlere Weg</translation>
  </message>
  <message>
   <source>The shortest trip for the worst-served place</source>
   <translation>Der kürzeste Weg für den am schlechtesten versorgten Ort</translation>
  </message>
  <message>
   <source>The most demand within the target</source>
   <translation>Die meiste Nachfrage innerhalb des Zielwerts</translation>
  </message>
  <message>
   <source>The fewest sites for a share of the demand</source>
   <translation>Die wenigsten Standorte für einen Anteil der Nachfrage</translation>
  </message>
  <message>
   <source>What the new sites should achieve</source>
   <translation>Was die neuen Standorte erreichen sollen</translation>
  </message>
  <message>
   <source>The trip within which demand is covered</source>
   <translation>Der Weg, innerhalb dessen Nachfrage als abgedeckt gilt</translation>
  </message>
  <message>
   <source>The places where a new site may go. A field named capacity gives their capacities.</source>
   <translation>Die Orte, an die ein neuer Standort kommen darf. Ein Feld namens capacity gibt ihre Kapazitäten an.</translation>
  </message>
  <message>
   <source>Wherever there is demand</source>
   <translation>Überall, wo Nachfrage ist</translation>
  </message>
  <message>
   <source>Respect the capacities of sites and candidates</source>
   <translation>Die Kapazitäten der Standorte und Kandidaten einhalten</translation>
  </message>
  <message>
   <source>When this time is up, Roadshed takes the best choice so far</source>
   <translation>Ist diese Zeit um, nimmt Roadshed die bis dahin beste Wahl</translation>
  </message>
  <message>
   <source>Goal</source>
   <translation>Ziel</translation>
  </message>
  <message>
   <source>New sites</source>
   <translation>Neue Standorte</translation>
  </message>
  <message>
   <source>Target</source>
   <translation>Zielwert</translation>
  </message>
  <message>
   <source>Candidates</source>
   <translation>Kandidaten</translation>
  </message>
  <message>
   <source>Capacity of each</source>
   <translation>Kapazität je Standort</translation>
  </message>
  <message>
   <source>Search for at most</source>
   <translation>Höchstens suchen</translation>
  </message>
  <message>
   <source>This goal does not use it.</source>
   <translation>Dieses Ziel verwendet es nicht.</translation>
  </message>
  <message>
   <source>Type a target first.</source>
   <translation>Geben Sie zuerst einen Zielwert ein.</translation>
  </message>
  <message>
   <source>What each further site adds</source>
   <translation>Was jeder weitere Standort bringt</translation>
  </message>
  <message>
   <source>Within the target</source>
   <translation>Im Zielwert</translation>
  </message>
  <message>
   <source>Each row is the best choice found for that number of sites.</source>
   <translation>Jede Zeile ist die beste gefundene Wahl für diese Zahl von Standorten.</translation>
  </message>
  <message>
   <source>Click to reopen</source>
   <translation>Klicken zum Freigeben</translation>
  </message>
  <message>
   <source>Click to close</source>
   <translation>Klicken zum Sperren</translation>
  </message>
  <message>
   <source>Reopen road</source>
   <translation>Straße freigeben</translation>
  </message>
  <message>
   <source>Close road</source>
   <translation>Straße sperren</translation>
  </message>
  <message>
   <source>Closed roads and areas</source>
   <translation>Gesperrte Straßen und Gebiete</translation>
  </message>
  <message>
   <source>Click a road to close it to through traffic, and again to reopen it</source>
   <translation>Ein Klick sperrt eine Straße für den Durchgangsverkehr, ein weiterer gibt sie frei</translation>
  </message>
  <message>
   <source>Reopen all</source>
   <translation>Alle freigeben</translation>
  </message>
  <message>
   <source>Reopen every closed road</source>
   <translation>Jede gesperrte Straße freigeben</translation>
  </message>
  <message>
   <source>Reopen all roads</source>
   <translation>Alle Straßen freigeben</translation>
  </message>
  <message>
   <source>No road is closed.</source>
   <translation>Keine Straße ist gesperrt.</translation>
  </message>
  <message>
   <source>Closed roads: {count}</source>
   <translation>Gesperrte Straßen: {count}</translation>
  </message>
  <message>
   <source>No road is closed. {cause}</source>
   <translation>Keine Straße ist gesperrt. {cause}</translation>
  </message>
  <message>
   <source>Where should the next site go?</source>
   <translation>Wohin gehört der nächste Standort?</translation>
  </message>
  <message>
   <source>Add a site where it shortens the average trip most, beside those that show</source>
   <translation>Zu den gezeigten einen Standort dort hinzufügen, wo er den mittleren Weg am meisten verkürzt</translation>
  </message>
  <message>
   <source>Choose several sites…</source>
   <translation>Mehrere Standorte wählen…</translation>
  </message>
  <message>
   <source>Choose a goal, candidates and capacities, and see what each further site adds</source>
   <translation>Ziel, Kandidaten und Kapazitäten wählen und sehen, was jeder weitere Standort bringt</translation>
  </message>
  <message>
   <source>Choosing sites</source>
   <translation>Standorte werden gewählt</translation>
  </message>
  <message>
   <source>Add site</source>
   <translation>Standort hinzufügen</translation>
  </message>
  <message>
   <source>{count} sites</source>
   <translation>{count} Standorte</translation>
  </message>
  <message>
   <source>Added {name}. The average trip goes from {before} to {after}.</source>
   <translation>{name} hinzugefügt. Der mittlere Weg ändert sich von {before} auf {after}.</translation>
  </message>
  <message>
   <source>Added {name}. The average trip is {cost}.</source>
   <translation>{name} hinzugefügt. Der mittlere Weg beträgt {cost}.</translation>
  </message>
  <message>
   <source>Demand that had no route to a site, and now has: {amount}.</source>
   <translation>Nachfrage, die erst jetzt einen Standort erreicht: {amount}.</translation>
  </message>
  <message>
   <source>Without a site, or room at one: {amount}.</source>
   <translation>Ohne Standort oder Platz an einem: {amount}.</translation>
  </message>
  <message>
   <source>Within the target: {share}.</source>
   <translation>Im Zielwert: {share}.</translation>
  </message>
  <message>
   <source>It is not proved best: the goal's best value is {low} to {high}.</source>
   <translation>Nicht als optimal bewiesen: Der beste Wert des Ziels liegt zwischen {low} und {high}.</translation>
  </message>
  <message>
   <source>No choice is better.</source>
   <translation>Keine Wahl ist besser.</translation>
  </message>
  <message>
   <source>Closest pair</source>
   <translation>Nächstes Paar</translation>
  </message>
  <message>
   <source>Show on the map</source>
   <translation>Auf der Karte zeigen</translation>
  </message>
  <message>
   <source>Keep the two sites that are closest by road on the map</source>
   <translation>Die beiden Standorte, die sich auf der Straße am nächsten sind, laufend zeigen</translation>
  </message>
  <message>
   <source>The category of the site where the route starts</source>
   <translation>Die Kategorie des Standorts, an dem die Route beginnt</translation>
  </message>
  <message>
   <source>The category of the site where the route ends</source>
   <translation>Die Kategorie des Standorts, an dem die Route endet</translation>
  </message>
  <message>
   <source>Zoom</source>
   <translation>Zoomen</translation>
  </message>
  <message>
   <source>Zoom to the pair</source>
   <translation>Auf das Paar zoomen</translation>
  </message>
  <message>
   <source>No pair is shown.</source>
   <translation>Es wird kein Paar gezeigt.</translation>
  </message>
  <message>
   <source>to</source>
   <translation>nach</translation>
  </message>
  <message>
   <source>Any category</source>
   <translation>Jede Kategorie</translation>
  </message>
  <message>
   <source>{a} to {b}: {cost}</source>
   <translation>{a} nach {b}: {cost}</translation>
  </message>
  <message>
   <source>No route joins two such sites.</source>
   <translation>Keine Route verbindet zwei solche Standorte.</translation>
  </message>
  <message>
   <source>Press New scenario. Then move sites or close roads, and read here who gains and who loses.</source>
   <translation>Drücken Sie „Neues Szenario“. Verschieben Sie dann Standorte oder sperren Sie Straßen, und lesen Sie hier, wer gewinnt und wer verliert.</translation>
  </message>
  <message>
   <source>Choose a scenario to compare with.</source>
   <translation>Wählen Sie ein Szenario zum Vergleich.</translation>
  </message>
  <message>
   <source>Better off: {who}</source>
   <translation>Besser gestellt: {who}</translation>
  </message>
  <message>
   <source>Worse off: {who}</source>
   <translation>Schlechter gestellt: {who}</translation>
  </message>
  <message>
   <source>Outline: {name}</source>
   <translation>Umriss: {name}</translation>
  </message>
  <message>
   <source>A change of under {cost} counts as none.</source>
   <translation>Eine Änderung unter {cost} zählt nicht.</translation>
  </message>
  <message>
   <source>Before</source>
   <translation>Vorher</translation>
  </message>
  <message>
   <source>Now</source>
   <translation>Jetzt</translation>
  </message>
  <message>
   <source>Demand of each site</source>
   <translation>Nachfrage je Standort</translation>
  </message>
  <message>
   <source>Comparison</source>
   <translation>Vergleich</translation>
  </message>
  <message>
   <source>Scenarios</source>
   <translation>Szenarien</translation>
  </message>
  <message>
   <source>The scenario on the map. Each has its own sites, closed roads and districts.</source>
   <translation>Das Szenario auf der Karte. Jedes hat eigene Standorte, Sperrungen und Bezirke.</translation>
  </message>
  <message>
   <source>The scenario to measure changes from</source>
   <translation>Das Szenario, an dem Änderungen gemessen werden</translation>
  </message>
  <message>
   <source>New scenario</source>
   <translation>Neues Szenario</translation>
  </message>
  <message>
   <source>Keep this scenario as it is, and go on in a copy of it</source>
   <translation>Dieses Szenario so belassen und in einer Kopie weiterarbeiten</translation>
  </message>
  <message>
   <source>Rename…</source>
   <translation>Umbenennen…</translation>
  </message>
  <message>
   <source>Give this scenario another name</source>
   <translation>Diesem Szenario einen anderen Namen geben</translation>
  </message>
  <message>
   <source>Delete…</source>
   <translation>Löschen…</translation>
  </message>
  <message>
   <source>Delete this scenario</source>
   <translation>Dieses Szenario löschen</translation>
  </message>
  <message>
   <source>Compare all…</source>
   <translation>Alle vergleichen…</translation>
  </message>
  <message>
   <source>Show the figures of all scenarios in one table</source>
   <translation>Die Kennzahlen aller Szenarien in einer Tabelle zeigen</translation>
  </message>
  <message>
   <source>Scenario</source>
   <translation>Szenario</translation>
  </message>
  <message>
   <source>Against</source>
   <translation>Gegen</translation>
  </message>
  <message>
   <source>There is only one scenario.</source>
   <translation>Es gibt nur ein Szenario.</translation>
  </message>
  <message>
   <source>Delete the scenario {name}, with its sites, closed roads and districts?</source>
   <translation>Das Szenario {name} mit seinen Standorten, Sperrungen und Bezirken löschen?</translation>
  </message>
  <message>
   <source>Delete</source>
   <translation>Löschen</translation>
  </message>
  <message>
   <source>Rename the scenario</source>
   <translation>Szenario umbenennen</translation>
  </message>
  <message>
   <source>Another scenario has this name.</source>
   <translation>Ein anderes Szenario hat diesen Namen.</translation>
  </message>
  <message>
   <source>Type a name first.</source>
   <translation>Geben Sie zuerst einen Namen ein.</translation>
  </message>
  <message>
   <source>All scenarios</source>
   <translation>Alle Szenarien</translation>
  </message>
  <message>
   <source>Measuring…</source>
   <translation>Wird gemessen…</translation>
  </message>
  <message>
   <source>Copy the table</source>
   <translation>Tabelle kopieren</translation>
  </message>
  <message>
   <source>The demand is {count} {counted}. Better and worse off are against {name}.</source>
   <translation>Die Nachfrage beträgt {count} {counted}. Besser und schlechter gestellt gilt gegenüber {name}.</translation>
  </message>
  <message>
   <source>Roadshed: which site serves this place, by road?</source>
   <translation>Roadshed: Welcher Standort versorgt diesen Ort auf der Straße?</translation>
  </message>
  <message>
   <source>Closure on no road</source>
   <translation>Sperrung auf keiner Straße</translation>
  </message>
  <message>
   <source>No site within {cost}</source>
   <translation>Kein Standort innerhalb von {cost}</translation>
  </message>
  <message>
   <source>No site in reach</source>
   <translation>Kein Standort erreichbar</translation>
  </message>
  <message>
   <source>A colour for each site</source>
   <translation>Eine Farbe je Standort</translation>
  </message>
  <message>
   <source>More than {cost}</source>
   <translation>Mehr als {cost}</translation>
  </message>
  <message>
   <source>Up to {cost}</source>
   <translation>Bis {cost}</translation>
  </message>
  <message>
   <source>{low} to {high}</source>
   <translation>{low} bis {high}</translation>
  </message>
  <message>
   <source>Better: {amount}</source>
   <translation>Besser: {amount}</translation>
  </message>
  <message>
   <source>No change</source>
   <translation>Keine Änderung</translation>
  </message>
  <message>
   <source>Worse: {amount}</source>
   <translation>Schlechter: {amount}</translation>
  </message>
  <message>
   <source>Cut off from every site</source>
   <translation>Von allen Standorten abgeschnitten</translation>
  </message>
  <message>
   <source>{cost} and more</source>
   <translation>{cost} und mehr</translation>
  </message>
  <message>
   <source>Switched off</source>
   <translation>Ausgeschaltet</translation>
  </message>
  <message>
   <source>Roadshed could not draw this map: {cause}</source>
   <translation>Roadshed konnte diese Karte nicht zeichnen: {cause}</translation>
  </message>
  <message>
   <source>Layer properties: {name}</source>
   <translation>Layereigenschaften: {name}</translation>
  </message>
  <message>
   <source>Show only between these scales</source>
   <translation>Nur zwischen diesen Maßstäben anzeigen</translation>
  </message>
  <message>
   <source>Opacity</source>
   <translation>Deckkraft</translation>
  </message>
  <message>
   <source>Blending</source>
   <translation>Mischmodus</translation>
  </message>
  <message>
   <source>Roadshed's live layers are drawn only in the QGIS window. For a map that prints anywhere, use Export or Report in the Roadshed dock.</source>
   <translation>Die Live-Layer von Roadshed werden nur im QGIS-Fenster gezeichnet. Eine Karte, die sich überall drucken lässt, liefern Export oder Bericht im Roadshed-Bedienfeld.</translation>
  </message>
  <message>
   <source>The layer of closed areas is missing, so it closes nothing.</source>
   <translation>Der Layer der gesperrten Gebiete fehlt und sperrt daher nichts.</translation>
  </message>
  <message>
   <source>The layer of closed areas has no CRS, so it closes nothing.</source>
   <translation>Der Layer der gesperrten Gebiete hat kein KBS und sperrt daher nichts.</translation>
  </message>
  <message>
   <source>The layer has no field {field}, so it closes nothing.</source>
   <translation>Der Layer hat kein Feld {field} und sperrt daher nichts.</translation>
  </message>
  <message>
   <source>Areas left out for a wrong factor or place: {count}</source>
   <translation>Wegen eines falschen Faktors oder Orts ausgelassene Gebiete: {count}</translation>
  </message>
  <message>
   <source>This part of the project is damaged, or was saved by a newer Roadshed.</source>
   <translation>Dieser Teil des Projekts ist beschädigt oder stammt aus einem neueren Roadshed.</translation>
  </message>
  <message>
   <source>Follow a layer</source>
   <translation>Einem Layer folgen</translation>
  </message>
  <message>
   <source>Stop following the layer</source>
   <translation>Dem Layer nicht mehr folgen</translation>
  </message>
  <message>
   <source>Site {number}</source>
   <translation>Standort {number}</translation>
  </message>
  <message>
   <source>The layer {name} is being edited, so it was not copied beside the project. Stop editing, and save again.</source>
   <translation>Der Layer {name} wird bearbeitet und wurde daher nicht neben das Projekt kopiert. Beenden Sie die Bearbeitung und speichern Sie erneut.</translation>
  </message>
  <message>
   <source>Baseline</source>
   <translation>Basis</translation>
  </message>
  <message>
   <source>This project's sites were saved by a newer Roadshed. Update it to open them.</source>
   <translation>Die Standorte dieses Projekts stammen aus einem neueren Roadshed. Aktualisieren Sie es, um sie zu öffnen.</translation>
  </message>
  <message>
   <source>This project's Roadshed entry is damaged, and is left as it is.</source>
   <translation>Der Roadshed-Eintrag dieses Projekts ist beschädigt und bleibt unverändert.</translation>
  </message>
  <message>
   <source>Cannot save the network as {file}: {cause}</source>
   <translation>Das Netz lässt sich nicht als {file} speichern: {cause}</translation>
  </message>
  <message>
   <source>Scenario {number}</source>
   <translation>Szenario {number}</translation>
  </message>
  <message>
   <source>Compare with another scenario</source>
   <translation>Mit einem anderen Szenario vergleichen</translation>
  </message>
  <message>
   <source>Switch to another scenario</source>
   <translation>Zu einem anderen Szenario wechseln</translation>
  </message>
  <message>
   <source>Delete the scenario</source>
   <translation>Szenario löschen</translation>
  </message>
  <message>
   <source>The list of sites</source>
   <translation>Die Liste der Standorte</translation>
  </message>
  <message>
   <source>Switch site</source>
   <translation>Standort umschalten</translation>
  </message>
  <message>
   <source>Remove sites</source>
   <translation>Standorte entfernen</translation>
  </message>
  <message>
   <source>junctions</source>
   <translation>Knoten</translation>
  </message>
  <message>
   <source>places</source>
   <translation>Orte</translation>
  </message>
  <message>
   <source>people</source>
   <translation>Personen</translation>
  </message>
  <message>
   <source>road network, routing</source>
   <translation>Straßennetz, Routing</translation>
  </message>
  <message>
   <source>Roadshed's engine is not set up. Open a network in the Roadshed panel of QGIS once to set it up, or set ROADSHED_PYTHON to a Python that has its packages.</source>
   <translation>Die Engine von Roadshed ist nicht eingerichtet. Öffnen Sie dazu einmal ein Netz im Roadshed-Bedienfeld von QGIS, oder setzen Sie ROADSHED_PYTHON auf ein Python mit ihren Paketen.</translation>
  </message>
  <message>
   <source>Cancelled</source>
   <translation>Abgebrochen</translation>
  </message>
  <message>
   <source>Give only one of PLACE, EXTENT and AREA.</source>
   <translation>Geben Sie nur eines von PLACE, EXTENT und AREA an.</translation>
  </message>
  <message>
   <source>A scheduler needs a folder for the parts (PARTS_FOLDER).</source>
   <translation>Ein Scheduler braucht einen Ordner für die Teile (PARTS_FOLDER).</translation>
  </message>
  <message>
   <source>Name an output layer (OUTPUT) or a file (OUTPUT_FILE).</source>
   <translation>Geben Sie einen Ausgabelayer (OUTPUT) oder eine Datei (OUTPUT_FILE) an.</translation>
  </message>
  <message>
   <source>Places may be points, polygons, or a table with lon and lat columns, in any CRS. Without an id field, rows are numbered from 1.</source>
   <translation>Orte können Punkte, Polygone oder eine Tabelle mit den Spalten lon und lat sein, in jedem KBS. Ohne ID-Feld werden die Zeilen ab 1 nummeriert.</translation>
  </message>
  <message>
   <source>The network is a road layer or a network file; if both are given, the file is used. It is built once, and again only when it or its options change. Costs are metres for Shortest and seconds for Fastest, whatever the CRS. A .roadshed file keeps the cost that it was built with.</source>
   <translation>Das Netz ist ein Straßenlayer oder eine Netzdatei; sind beide angegeben, gilt die Datei. Es wird einmal aufgebaut und erst wieder, wenn es selbst oder seine Optionen sich ändern. Kosten sind in jedem KBS Meter bei Kürzester und Sekunden bei Schnellster. Eine .roadshed-Datei behält die Kosten, mit denen sie aufgebaut wurde.</translation>
  </message>
  <message>
   <source>Places may be points, polygons, or a table with lon and lat or node columns, in any CRS. Each joins the nearest spot on a road. Without an id field, rows are numbered from 1.</source>
   <translation>Orte können Punkte, Polygone oder eine Tabelle mit den Spalten lon und lat oder node sein, in jedem KBS. Jeder schließt an die nächste Stelle einer Straße an. Ohne ID-Feld werden die Zeilen ab 1 nummeriert.</translation>
  </message>
  <message>
   <source>END_LEVEL_FIELD needs a LEVEL_FIELD for the starts.</source>
   <translation>END_LEVEL_FIELD braucht ein LEVEL_FIELD für die Anfänge.</translation>
  </message>
  <message>
   <source>The download is used, and not the road layer.</source>
   <translation>Verwendet wird der Download, nicht der Straßenlayer.</translation>
  </message>
  <message>
   <source>The network file is used, and not the road layer.</source>
   <translation>Verwendet wird die Netzdatei, nicht der Straßenlayer.</translation>
  </message>
  <message>
   <source>Built the network.</source>
   <translation>Das Netz wurde aufgebaut.</translation>
  </message>
  <message>
   <source>The network was already built.</source>
   <translation>Das Netz war bereits aufgebaut.</translation>
  </message>
  <message>
   <source>Choose a road layer (INPUT) or a network file (NETWORK).</source>
   <translation>Wählen Sie einen Straßenlayer (INPUT) oder eine Netzdatei (NETWORK).</translation>
  </message>
  <message>
   <source>The engine wrote no layer {name}</source>
   <translation>Die Engine hat keinen Layer {name} geschrieben</translation>
  </message>
  <message>
   <source>Copying the result</source>
   <translation>Ergebnis wird kopiert</translation>
  </message>
  <message>
   <source>Population raster, in place of the demand layer</source>
   <translation>Bevölkerungsraster, anstelle des Nachfragelayers</translation>
  </message>
  <message>
   <source>Give only one of DEMAND and DEMAND_RASTER.</source>
   <translation>Geben Sie nur eines von DEMAND und DEMAND_RASTER an.</translation>
  </message>
  <message>
   <source>The network {file} is missing. The sites are kept; open the network again.</source>
   <translation>Das Netz {file} fehlt. Die Standorte bleiben erhalten; öffnen Sie das Netz erneut.</translation>
  </message>
  <message>
   <source>{names} and {count} more</source>
   <translation>{names} und {count} weitere</translation>
  </message>
  <message>
   <source>{value}%</source>
   <translation>{value} %</translation>
  </message>
  <message>
   <source>{value} ft</source>
   <translation>{value} ft</translation>
  </message>
  <message>
   <source>{value} mi</source>
   <translation>{value} mi</translation>
  </message>
  <message>
   <source>{value} m</source>
   <translation>{value} m</translation>
  </message>
  <message>
   <source>{value} km</source>
   <translation>{value} km</translation>
  </message>
  <message>
   <source>{hours} h {minutes} min</source>
   <translation>{hours} h {minutes} min</translation>
  </message>
  <message>
   <source>{minutes} min {seconds} s</source>
   <translation>{minutes} min {seconds} s</translation>
  </message>
  <message>
   <source>{value} min</source>
   <translation>{value} min</translation>
  </message>
  <message>
   <source>{value} s</source>
   <translation>{value} s</translation>
  </message>
  <message>
   <source>{value} must be a number from 0 to 999999999</source>
   <translation>{value} muss eine Zahl von 0 bis 999999999 sein</translation>
  </message>
  <message>
   <source>The unit of a number that is typed without one</source>
   <translation>Die Einheit einer Zahl, die ohne Einheit eingegeben wird</translation>
  </message>
  <message>
   <source>Open a network first.</source>
   <translation>Öffnen Sie zuerst ein Netz.</translation>
  </message>
  <message>
   <source>Newly beyond {target}</source>
   <translation>Neu über {target}</translation>
  </message>
  <message>
   <source>Average</source>
   <translation>Mittel</translation>
  </message>
  <message>
   <source>Cut off</source>
   <translation>Ohne Weg</translation>
  </message>
  <message>
   <source>In no zone</source>
   <translation>In keiner Zone</translation>
  </message>
  <message>
   <source>in "{name}"</source>
   <translation>in „{name}“</translation>
  </message>
  <message>
   <source>In {target}</source>
   <translation>In {target}</translation>
  </message>
  <message>
   <source>Zone</source>
   <translation>Zone</translation>
  </message>
  <message>
   <source>90% in</source>
   <translation>90 % in</translation>
  </message>
  <message>
   <source>How many {counted} would fall outside each target without the site, and how much longer the average trip would be.</source>
   <translation>Wie viele {counted} ohne den Standort aus jedem Zielwert fielen, und wie viel länger der mittlere Weg wäre.</translation>
  </message>
  <message>
   <source>The share of each zone's {counted} within each target.</source>
   <translation>Der Anteil ({counted}) jeder Zone innerhalb jedes Zielwerts.</translation>
  </message>
  <message>
   <source>Cancel</source>
   <translation>Abbrechen</translation>
  </message>
  <message>
   <source>Selected features only</source>
   <translation>Nur gewählte Objekte</translation>
  </message>
  <message>
   <source>Nothing is selected in this layer.</source>
   <translation>In diesem Layer ist nichts gewählt.</translation>
  </message>
  <message>
   <source>Add a layer of points or polygons to the project first.</source>
   <translation>Fügen Sie dem Projekt zuerst einen Punkt- oder Polygonlayer hinzu.</translation>
  </message>
  <message>
   <source>Within {target}</source>
   <translation>Innerhalb {target}</translation>
  </message>
  <message>
   <source>90% are within</source>
   <translation>90 % innerhalb</translation>
  </message>
  <message>
   <source>Demand by travel cost. Dashed lines are targets.</source>
   <translation>Nachfrage nach Wegaufwand. Zielwerte sind gestrichelt.</translation>
  </message>
  <message>
   <source>Reading the demand…</source>
   <translation>Nachfrage wird gelesen…</translation>
  </message>
  <message>
   <source>{file} is being edited; stop editing first.</source>
   <translation>{file} wird gerade bearbeitet; beenden Sie zuerst die Bearbeitung.</translation>
  </message>
  <message>
   <source>These layers of {file} were edited after Roadshed wrote them: {names}. Replace them? To keep the edits, cancel and choose another file.</source>
   <translation>Diese Layer in {file} wurden bearbeitet, nachdem Roadshed sie geschrieben hat: {names}. Ersetzen? Um die Änderungen zu behalten, brechen Sie ab und wählen Sie eine andere Datei.</translation>
  </message>
  <message>
   <source>Roadshed help</source>
   <translation>Roadshed-Hilfe</translation>
  </message>
  <message>
   <source>Back</source>
   <translation>Zurück</translation>
  </message>
  <message>
   <source>cut off</source>
   <translation>abgeschnitten</translation>
  </message>
  <message>
   <source>no site</source>
   <translation>kein Standort</translation>
  </message>
  <message>
   <source>more</source>
   <translation>mehr</translation>
  </message>
  <message>
   <source>{cost} worse</source>
   <translation>{cost} länger</translation>
  </message>
  <message>
   <source>{cost} better</source>
   <translation>{cost} kürzer</translation>
  </message>
  <message>
   <source>{label}: no route</source>
   <translation>{label}: keine Route</translation>
  </message>
  <message>
   <source>District of {site} – {cost}</source>
   <translation>Bezirk von {site} – {cost}</translation>
  </message>
  <message>
   <source>Fewer than {need} staff are in reach</source>
   <translation>Weniger als {need} Kräfte sind in Reichweite</translation>
  </message>
  <message>
   <source>{need} staff have arrived</source>
   <translation>{need} Kräfte sind eingetroffen</translation>
  </message>
  <message>
   <source>The route is {length} long</source>
   <translation>Die Route ist {length} lang</translation>
  </message>
  <message>
   <source>The route takes {time}</source>
   <translation>Die Route dauert {time}</translation>
  </message>
  <message>
   <source>From {start} to {end}</source>
   <translation>Von {start} nach {end}</translation>
  </message>
  <message>
   <source>Check installation</source>
   <translation>Installation prüfen</translation>
  </message>
  <message>
   <source>Repair the engine…</source>
   <translation>Engine reparieren…</translation>
  </message>
  <message>
   <source>Save an offline bundle…</source>
   <translation>Offline-Paket speichern…</translation>
  </message>
  <message>
   <source>Checking the installation</source>
   <translation>Installation wird geprüft</translation>
  </message>
  <message>
   <source>Save an offline bundle</source>
   <translation>Offline-Paket speichern</translation>
  </message>
  <message>
   <source>The offline bundle is saved as {file}.</source>
   <translation>Das Offline-Paket ist als {file} gespeichert.</translation>
  </message>
  <message>
   <source>ROADSHED_PYTHON names a Python that Roadshed does not look after. Install requirements.txt into it again, or start QGIS without that variable.</source>
   <translation>ROADSHED_PYTHON nennt ein Python, das Roadshed nicht verwaltet. Installieren Sie requirements.txt dort erneut oder starten Sie QGIS ohne diese Variable.</translation>
  </message>
  <message>
   <source>The engine is ready.</source>
   <translation>Die Engine ist bereit.</translation>
  </message>
  <message>
   <source>Something does not work. Repair the engine, or paste this into a bug report.</source>
   <translation>Etwas funktioniert nicht. Reparieren Sie die Engine oder fügen Sie dies in einen Fehlerbericht ein.</translation>
  </message>
  <message>
   <source>The engine works. If you report a bug, paste this into the report.</source>
   <translation>Die Engine funktioniert. Wenn Sie einen Fehler melden, fügen Sie dies in den Bericht ein.</translation>
  </message>
  <message>
   <source>Copy</source>
   <translation>Kopieren</translation>
  </message>
  <message>
   <source>Building the network</source>
   <translation>Netz wird aufgebaut</translation>
  </message>
  <message>
   <source>The engine stopped and was restarted. No site was lost.</source>
   <translation>Die Engine wurde beendet und neu gestartet. Kein Standort ging verloren.</translation>
  </message>
  <message>
   <source>Schematic layout: this graph has no coordinates</source>
   <translation>Schematische Darstellung: Dieser Graph hat keine Koordinaten</translation>
  </message>
  <message>
   <source>Synthetic town</source>
   <translation>Synthetische Stadt</translation>
  </message>
  <message>
   <source>The zones were not read. Choose them again.</source>
   <translation>Die Zonen wurden nicht gelesen. Wählen Sie sie erneut.</translation>
  </message>
  <message>
   <source>Reading the zones</source>
   <translation>Zonen werden gelesen</translation>
  </message>
  <message>
   <source>An analysis needs an index; make one with build_index(network)</source>
   <translation>Eine Analyse braucht einen Index; erstellen Sie ihn mit build_index(network)</translation>
  </message>
  <message>
   <source>Calibration needs the path of an OpenStreetMap file as its network</source>
   <translation>Die Kalibrierung braucht als Netz den Pfad einer OpenStreetMap-Datei</translation>
  </message>
  <message>
   <source>The fit is worse on the held-out trips than the profile that it began with</source>
   <translation>Die Anpassung ist bei den zurückgehaltenen Fahrten schlechter als das Ausgangsprofil</translation>
  </message>
  <message>
   <source>{file} keeps only finished times. Calibrate on the OpenStreetMap file that it was built from</source>
   <translation>{file} enthält nur fertige Zeiten. Kalibrieren Sie mit der OpenStreetMap-Datei, aus der es erstellt wurde</translation>
  </message>
  <message>
   <source>{file} is no OpenStreetMap file. Calibration writes a travel profile, which applies only to those</source>
   <translation>{file} ist keine OpenStreetMap-Datei. Die Kalibrierung schreibt ein Reiseprofil, das nur für solche gilt</translation>
  </message>
  <message>
   <source>Calibration finds the speeds itself, so leave out the speed factor</source>
   <translation>Die Kalibrierung bestimmt die Geschwindigkeiten selbst; lassen Sie den Geschwindigkeitsfaktor weg</translation>
  </message>
  <message>
   <source>{file}: only {count} of {total} trips have a route and a duration above zero, and calibration needs at least {least}</source>
   <translation>{file}: Nur {count} von {total} Fahrten haben eine Route und eine Dauer über null, die Kalibrierung braucht aber mindestens {least}</translation>
  </message>
  <message>
   <source>{file}: trips that end far from a road, or have no route or no duration, are left out ({count}): {ids}</source>
   <translation>{file}: Fahrten, die weit von einer Straße enden oder keine Route oder Dauer haben, bleiben unberücksichtigt ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: with only {count} trips, the fit and its error are rough</source>
   <translation>{file}: Mit nur {count} Fahrten sind die Anpassung und ihr Fehler ungenau</translation>
  </message>
  <message>
   <source>Fitting the times</source>
   <translation>Zeiten werden angepasst</translation>
  </message>
  <message>
   <source>{file} does not hold lines; name the fields of the trips' ends</source>
   <translation>{file} enthält keine Linien; nennen Sie die Felder für Start und Ziel der Fahrten</translation>
  </message>
  <message>
   <source>There is no road near this place</source>
   <translation>In der Nähe dieses Ortes gibt es keine Straße</translation>
  </message>
  <message>
   <source>Both places are at the same node; choose places farther apart</source>
   <translation>Beide Orte liegen am selben Knoten; wählen Sie weiter entfernte Orte</translation>
  </message>
  <message>
   <source>{file} holds no sites</source>
   <translation>{file} enthält keine Standorte</translation>
  </message>
  <message>
   <source>{file}: rows without a geometry are in no pair: {count}</source>
   <translation>{file}: Zeilen ohne Geometrie gehören zu keinem Paar: {count}</translation>
  </message>
  <message>
   <source>Building the connected tree</source>
   <translation>Zusammenhangsbaum wird aufgebaut</translation>
  </message>
  <message>
   <source>There are no nodes to build on; choose at least one</source>
   <translation>Es gibt keine Knoten für den Aufbau; wählen Sie mindestens einen</translation>
  </message>
  <message>
   <source>Node {node} is not one of the chosen nodes</source>
   <translation>Knoten {node} gehört nicht zu den gewählten Knoten</translation>
  </message>
  <message>
   <source>Grouping dumbbells</source>
   <translation>Hanteln werden gruppiert</translation>
  </message>
  <message>
   <source>Nesting dumbbells into trees</source>
   <translation>Hanteln werden zu Bäumen verschachtelt</translation>
  </message>
  <message>
   <source>{file} has format version {version}; update Roadshed to open it</source>
   <translation>{file} hat die Formatversion {version}; aktualisieren Sie Roadshed, um es zu öffnen</translation>
  </message>
  <message>
   <source>{file} was built for another network; build it again</source>
   <translation>{file} wurde für ein anderes Netz aufgebaut; bauen Sie es neu auf</translation>
  </message>
  <message>
   <source>Packing dumbbells into trees</source>
   <translation>Hanteln werden in Bäume gepackt</translation>
  </message>
  <message>
   <source>Opening the network</source>
   <translation>Netz wird geöffnet</translation>
  </message>
  <message>
   <source>Saving the network</source>
   <translation>Netz wird gespeichert</translation>
  </message>
  <message>
   <source>Measuring packedness</source>
   <translation>Packungsdichte wird gemessen</translation>
  </message>
  <message>
   <source>Mapping packedness</source>
   <translation>Packungsdichte wird kartiert</translation>
  </message>
  <message>
   <source>{file} has no coordinates, so it has no packedness</source>
   <translation>{file} hat keine Koordinaten und daher keine Packungsdichte</translation>
  </message>
  <message>
   <source>{file} has no road of any length, so it has no packedness</source>
   <translation>{file} hat keine Straße mit einer Länge und daher keine Packungsdichte</translation>
  </message>
  <message>
   <source>Pairing sets</source>
   <translation>Mengen werden gepaart</translation>
  </message>
  <message>
   <source>The dumbbell cover would have about {trees} trees and take {size} GB, and the limit is {limit} GB. Take the hub method, raise epsilon, or use a smaller area</source>
   <translation>Die Hantel-Überdeckung hätte etwa {trees} Bäume und bräuchte {size} GB; die Grenze liegt bei {limit} GB. Wählen Sie das Verfahren hub, erhöhen Sie Epsilon oder verkleinern Sie das Gebiet</translation>
  </message>
  <message>
   <source>The tree cover would have about {pairs} dumbbells and take {size} GB, and the limit is {limit} GB. Raise epsilon, or use a smaller area</source>
   <translation>Die Baumüberdeckung hätte etwa {pairs} Hanteln und bräuchte {size} GB; die Grenze liegt bei {limit} GB. Erhöhen Sie Epsilon oder nehmen Sie ein kleineres Gebiet</translation>
  </message>
  <message>
   <source>The dumbbell cover will have about {trees} trees and take about {size} MB</source>
   <translation>Die Hantel-Überdeckung wird etwa {trees} Bäume haben und etwa {size} MB brauchen</translation>
  </message>
  <message>
   <source>The tree cover outgrew the limit of {limit} GB. Raise epsilon, or use a smaller area</source>
   <translation>Die Baumüberdeckung hat die Grenze von {limit} GB überschritten. Erhöhen Sie Epsilon oder nehmen Sie ein kleineres Gebiet</translation>
  </message>
  <message>
   <source>There is no tree {tree}: there are {count}, counted from 0</source>
   <translation>Es gibt keinen Baum {tree}: Es sind {count}, gezählt ab 0</translation>
  </message>
  <message>
   <source>Only the edges of dumbbell trees have roles</source>
   <translation>Nur die Kanten von Hantelbäumen haben Rollen</translation>
  </message>
  <message>
   <source>The method must be hub or dumbbell, not {value}</source>
   <translation>Das Verfahren muss hub oder dumbbell sein, nicht {value}</translation>
  </message>
  <message>
   <source>The WSPD would have about {pairs} pairs and take {size} GB, and the limit is {limit} GB. Lower the separation, or choose fewer nodes</source>
   <translation>Die WSPD hätte etwa {pairs} Paare und bräuchte {size} GB; die Grenze liegt bei {limit} GB. Senken Sie die Separation oder wählen Sie weniger Knoten</translation>
  </message>
  <message>
   <source>The WSPD outgrew the limit of {limit} GB. Lower the separation, or choose fewer nodes</source>
   <translation>Die WSPD hat die Grenze von {limit} GB überschritten. Senken Sie die Separation oder wählen Sie weniger Knoten</translation>
  </message>
  <message>
   <source>There is no pair {pair}: there are {count}, counted from 0</source>
   <translation>Es gibt kein Paar {pair}: Es sind {count}, gezählt ab 0</translation>
  </message>
  <message>
   <source>No pair holds node {node} and itself; give two nodes</source>
   <translation>Kein Paar enthält Knoten {node} und ihn selbst; geben Sie zwei Knoten an</translation>
  </message>
  <message>
   <source>A replay needs travel times, but the cost of {file} is length; use the cost time</source>
   <translation>Eine Simulation braucht Fahrzeiten, aber die Kosten von {file} sind Längen; verwenden Sie Zeit als Kosten</translation>
  </message>
  <message>
   <source>Joining points to roads</source>
   <translation>Punkte werden an Straßen angeschlossen</translation>
  </message>
  <message>
   <source>{file}: no unit has the label {labels}, so those incidents are unreachable</source>
   <translation>{file}: Keine Einheit hat die Kategorie {labels}, daher sind diese Einsätze unerreichbar</translation>
  </message>
  <message>
   <source>{count} times a unit found no way back, and stayed at the scene</source>
   <translation>{count}-mal fand eine Einheit keinen Rückweg und blieb am Einsatzort</translation>
  </message>
  <message>
   <source>{file}: incident {id} lasts more than a year; durations are seconds</source>
   <translation>{file}: Einsatz {id} dauert über ein Jahr; Dauern sind Sekunden</translation>
  </message>
  <message>
   <source>Tracing routes</source>
   <translation>Routen werden verfolgt</translation>
  </message>
  <message>
   <source>Replaying incidents</source>
   <translation>Einsätze werden simuliert</translation>
  </message>
  <message>
   <source>Name one time field, or a date field and a time field</source>
   <translation>Geben Sie ein Zeitfeld an, oder ein Datumsfeld und ein Zeitfeld</translation>
  </message>
  <message>
   <source>{file}: incident {id} has no usable {field}: "{value}". Write it like 2024-03-01 14:30:00, or give the time format</source>
   <translation>{file}: Einsatz {id} hat keinen brauchbaren Wert in {field}: „{value}“. Schreiben Sie ihn wie 2024-03-01 14:30:00 oder geben Sie das Zeitformat an</translation>
  </message>
  <message>
   <source>The time format must be dmy, mdy, ymd, seconds, milliseconds, serial or a pattern such as %d/%m/%Y %H:%M, not {value}</source>
   <translation>Das Zeitformat muss dmy, mdy, ymd, seconds, milliseconds, serial oder ein Muster wie %d/%m/%Y %H:%M sein, nicht {value}</translation>
  </message>
  <message>
   <source>{file}: {field} was read without the dates in {fields}. If it is a time of day, name both as the time field, such as DATE,TIME</source>
   <translation>{file}: {field} wurde ohne das Datum in {fields} gelesen. Ist es eine Uhrzeit, geben Sie beide als Zeitfeld an, etwa DATUM,ZEIT</translation>
  </message>
  <message>
   <source>{file}: {field} holds times of day, and {date} was picked up for their dates</source>
   <translation>{file}: {field} enthält Uhrzeiten; ihr Datum wurde aus {date} genommen</translation>
  </message>
  <message>
   <source>{file}: {field} has values such as "{value}", which may be seconds or a spreadsheet's days. Give the time format seconds or serial</source>
   <translation>{file}: {field} hat Werte wie „{value}“, die Sekunden oder Tage einer Tabellenkalkulation sein können. Geben Sie das Zeitformat seconds oder serial an</translation>
  </message>
  <message>
   <source>{file}: {field} was read as seconds, but values such as "{value}" look like hours and minutes. If they are, give the time format %H%M</source>
   <translation>{file}: {field} wurde als Sekunden gelesen, doch Werte wie „{value}“ sehen nach Stunden und Minuten aus. Geben Sie dann das Zeitformat %H%M an</translation>
  </message>
  <message>
   <source>{file}: incident {id} has no usable {field}: "{value}" has day and month the other way round from an earlier row. Write all dates alike</source>
   <translation>{file}: Einsatz {id} hat keinen brauchbaren Wert in {field}: In „{value}“ stehen Tag und Monat umgekehrt wie in einer früheren Zeile. Schreiben Sie alle Daten gleich</translation>
  </message>
  <message>
   <source>{file}: incident {id} has no usable {field}: "{value}" is ambiguous, as no date shows which is the day and which the month. Give the time format: {choices}</source>
   <translation>{file}: Einsatz {id} hat keinen brauchbaren Wert in {field}: „{value}“ ist mehrdeutig, da kein Datum zeigt, was Tag und was Monat ist. Geben Sie das Zeitformat an: {choices}</translation>
  </message>
  <message>
   <source>The time format {value} is not valid: {cause}</source>
   <translation>Das Zeitformat {value} ist ungültig: {cause}</translation>
  </message>
  <message>
   <source>{file}: the time of incident {id} is "{value}", which does not fit the format {format}</source>
   <translation>{file}: Die Zeit von Einsatz {id} ist „{value}“ und passt nicht zum Format {format}</translation>
  </message>
  <message>
   <source>{file}: in {field}, "{value}" was read as {moment}</source>
   <translation>{file}: In {field} wurde „{value}“ als {moment} gelesen</translation>
  </message>
  <message>
   <source>The sites have capacities and no shares, so the deviation plays no part</source>
   <translation>Die Standorte haben Kapazitäten und keine Anteile, daher spielt die Abweichung keine Rolle</translation>
  </message>
  <message>
   <source>Dissolving the districts</source>
   <translation>Bezirke werden verschmolzen</translation>
  </message>
  <message>
   <source>Balancing the districts</source>
   <translation>Bezirke werden ausgeglichen</translation>
  </message>
  <message>
   <source>Tidying the borders</source>
   <translation>Grenzen werden geglättet</translation>
  </message>
  <message>
   <source>Each unit must be free, or locked to a site that it reaches</source>
   <translation>Jede Einheit muss frei oder an einen für sie erreichbaren Standort fixiert sein</translation>
  </message>
  <message>
   <source>The neighbours must be rows of two units</source>
   <translation>Die Nachbarn müssen Zeilen aus zwei Einheiten sein</translation>
  </message>
  <message>
   <source>The {name} must be {count} whole numbers</source>
   <translation>{name}: Es müssen {count} ganze Zahlen sein</translation>
  </message>
  <message>
   <source>The {name} must be whole numbers below {count}</source>
   <translation>{name}: erwartet werden ganze Zahlen unter {count}</translation>
  </message>
  <message>
   <source>At least one share must be more than zero</source>
   <translation>Mindestens ein Anteil muss größer als null sein</translation>
  </message>
  <message>
   <source>The deviation must be from 0 to 1, such as 0.01 for 1%, not {value}</source>
   <translation>Die Abweichung muss zwischen 0 und 1 liegen, etwa 0.01 für 1 %, nicht {value}</translation>
  </message>
  <message>
   <source>The {name} must be {count} numbers, each zero or more</source>
   <translation>{name}: erwartet werden {count} Zahlen, jede mindestens null</translation>
  </message>
  <message>
   <source>The costs must be a table of numbers, each zero or more or infinite</source>
   <translation>Die Kosten müssen eine Tabelle von Zahlen sein, jede mindestens null oder unendlich</translation>
  </message>
  <message>
   <source>The costs must have a row and a column for each unit</source>
   <translation>Die Kosten brauchen für jede Einheit eine Zeile und eine Spalte</translation>
  </message>
  <message>
   <source>The number of districts must be from 1 to {most}, not {value}</source>
   <translation>Die Zahl der Bezirke muss zwischen 1 und {most} liegen, nicht bei {value}</translation>
  </message>
  <message>
   <source>The time limit must be zero or more, not {value}</source>
   <translation>Das Zeitlimit muss null oder größer sein, nicht {value}</translation>
  </message>
  <message>
   <source>A plan or its locks must be a block-equivalency file or frame</source>
   <translation>Ein Plan oder seine Sperren müssen eine Zuordnungsdatei oder ein entsprechender Frame sein</translation>
  </message>
  <message>
   <source>{file}: no row names a known unit and site, such as {example}; its first is {found}. Check the id fields</source>
   <translation>{file}: Keine Zeile nennt eine bekannte Einheit und einen bekannten Standort, etwa {example}; die erste ist {found}. Prüfen Sie die ID-Felder</translation>
  </message>
  <message>
   <source>{file}: rows whose unit or site is unknown or out of reach were not used ({count}): {ids}</source>
   <translation>{file}: Zeilen mit unbekannter oder unerreichbarer Einheit oder ebensolchem Standort wurden nicht verwendet ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file} needs two columns: the unit's id and the site's</source>
   <translation>{file} braucht zwei Spalten: die ID der Einheit und die des Standorts</translation>
  </message>
  <message>
   <source>{file}: ids were matched as numbers, such as {old} with {new}</source>
   <translation>{file}: IDs wurden als Zahlen zugeordnet, etwa {old} zu {new}</translation>
  </message>
  <message>
   <source>{file} lists units twice: {ids}</source>
   <translation>{file} nennt Einheiten doppelt: {ids}</translation>
  </message>
  <message>
   <source>{file}: {field} is blank in every row</source>
   <translation>{file}: {field} ist in jeder Zeile leer</translation>
  </message>
  <message>
   <source>{file}: no row names a known unit, such as {example}; check the id field</source>
   <translation>{file}: Keine Zeile nennt eine bekannte Einheit wie {example}; prüfen Sie das ID-Feld</translation>
  </message>
  <message>
   <source>{file}: rows whose unit is unknown were not used ({count}): {ids}</source>
   <translation>{file}: Zeilen mit unbekannter Einheit wurden nicht verwendet ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file} holds no polygons of districts</source>
   <translation>{file} enthält keine Polygone von Bezirken</translation>
  </message>
  <message>
   <source>No unit lies in a polygon of {file}</source>
   <translation>Keine Einheit liegt in einem Polygon von {file}</translation>
  </message>
  <message>
   <source>Most sites lie outside the plan's districts of their names, so names were not used</source>
   <translation>Die meisten Standorte liegen außerhalb der gleichnamigen Bezirke des Plans, daher wurden die Namen nicht verwendet</translation>
  </message>
  <message>
   <source>No district of the plan is named after a site, or holds one: {ids}</source>
   <translation>Kein Bezirk des Plans ist nach einem Standort benannt oder enthält einen: {ids}</translation>
  </message>
  <message>
   <source>The plan's districts are not named after sites, so each got the site in it</source>
   <translation>Die Bezirke des Plans sind nicht nach Standorten benannt; jeder erhielt den Standort, der in ihm liegt</translation>
  </message>
  <message>
   <source>Units whose district has no site, or none in reach ({count}): {ids}</source>
   <translation>Einheiten, deren Bezirk keinen oder keinen erreichbaren Standort hat ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: {field} is zero or blank in every row</source>
   <translation>{file}: {field} ist in jeder Zeile null oder leer</translation>
  </message>
  <message>
   <source>{file} holds no units that lie near a road</source>
   <translation>{file} enthält keine Einheiten nahe einer Straße</translation>
  </message>
  <message>
   <source>{file} holds no sites that lie near a road</source>
   <translation>{file} enthält keine Standorte nahe einer Straße</translation>
  </message>
  <message>
   <source>{units} units and {sites} sites are too many together; use fewer of either</source>
   <translation>{units} Einheiten und {sites} Standorte sind zusammen zu viele; verringern Sie eines von beiden</translation>
  </message>
  <message>
   <source>Measuring the trips</source>
   <translation>Fahrten werden gemessen</translation>
  </message>
  <message>
   <source>Demand for which no site has room ({count}, of weight {weight}): {ids}</source>
   <translation>Nachfrage, für die kein Standort Platz hat ({count}, Gewicht {weight}): {ids}</translation>
  </message>
  <message>
   <source>Demand that no site serves ({count}): {ids}</source>
   <translation>Nachfrage, die kein Standort versorgt ({count}): {ids}</translation>
  </message>
  <message>
   <source>No candidate can serve any demand; raise the limit or add candidates</source>
   <translation>Kein Kandidat kann Nachfrage versorgen; erhöhen Sie den Grenzwert oder ergänzen Sie Kandidaten</translation>
  </message>
  <message>
   <source>The model must be one of {choices}, not {value}</source>
   <translation>Das Modell muss eines von {choices} sein, nicht {value}</translation>
  </message>
  <message>
   <source>The number of new sites must be 1 or more, not {value}</source>
   <translation>Die Anzahl neuer Standorte muss mindestens 1 sein, nicht {value}</translation>
  </message>
  <message>
   <source>The model {model} needs a cost limit of zero or more</source>
   <translation>Das Modell {model} braucht einen Grenzwert der Kosten von mindestens null</translation>
  </message>
  <message>
   <source>The share must be above 0 and at most 1, such as 0.9 for 90%, not {value}</source>
   <translation>Der Anteil muss über 0 und höchstens 1 sein, etwa 0.9 für 90 %, nicht {value}</translation>
  </message>
  <message>
   <source>Cannot choose {count} sites from {candidates} candidates</source>
   <translation>Aus {candidates} Kandidaten lassen sich keine {count} Standorte wählen</translation>
  </message>
  <message>
   <source>The plan has {districts} districts, not {count}; to add or close one, give the sites</source>
   <translation>Der Plan hat {districts} Bezirke, nicht {count}; geben Sie die Standorte an, um einen hinzuzufügen oder zu schließen</translation>
  </message>
  <message>
   <source>{file} has only {units} units for {count} districts</source>
   <translation>{file} hat nur {units} Einheiten für {count} Bezirke</translation>
  </message>
  <message>
   <source>Units in no district, whose status says why ({count}, of weight {weight}): {ids}</source>
   <translation>Einheiten in keinem Bezirk; ihr Status nennt den Grund ({count}, Gewicht {weight}): {ids}</translation>
  </message>
  <message>
   <source>This is the nearest plan found. Districts out of bounds: {count}; {site} holds {weight} for a target of {target}</source>
   <translation>Dies ist der nächstbeste gefundene Plan. Bezirke außerhalb der Schranken: {count}; {site} hat {weight} bei einem Soll von {target}</translation>
  </message>
  <message>
   <source>Districts out of bounds: {count}; {site} holds {weight} for a target of {target}</source>
   <translation>Bezirke außerhalb der Schranken: {count}; {site} hat {weight} bei einem Soll von {target}</translation>
  </message>
  <message>
   <source>Districts in more than one piece ({count}): {ids}</source>
   <translation>Bezirke aus mehr als einem Teil ({count}): {ids}</translation>
  </message>
  <message>
   <source>Districts with nobody in them ({count}): {ids}</source>
   <translation>Bezirke ohne Einwohner ({count}): {ids}</translation>
  </message>
  <message>
   <source>Units whose trip is longer than the limit ({count}, of weight {weight}): {ids}</source>
   <translation>Einheiten, deren Weg länger ist als erlaubt ({count}, Gewicht {weight}): {ids}</translation>
  </message>
  <message>
   <source>Units that the plan in force leaves out do not count as moved ({count}): {ids}</source>
   <translation>Einheiten, die im geltenden Plan fehlen, zählen nicht als Wechsel ({count}): {ids}</translation>
  </message>
  <message>
   <source>Units that weigh more than a whole district may ({most}): {ids}. Split them, or use fewer districts</source>
   <translation>Einheiten, die mehr wiegen, als ein ganzer Bezirk darf ({most}): {ids}. Teilen Sie sie oder bilden Sie weniger Bezirke</translation>
  </message>
  <message>
   <source>The locked units alone overfill these districts: {ids}</source>
   <translation>Schon die fixierten Einheiten überfüllen diese Bezirke: {ids}</translation>
  </message>
  <message>
   <source>A longer allowed trip may let the plan meet its bounds</source>
   <translation>Mit einem längeren erlaubten Weg hält der Plan seine Grenzwerte vielleicht ein</translation>
  </message>
  <message>
   <source>There is too little capacity: {capacity} for a total weight of {weight}</source>
   <translation>Die Kapazität reicht nicht: {capacity} bei einem Gesamtgewicht von {weight}</translation>
  </message>
  <message>
   <source>No road joins the sites {ids} to the others. Their part of the network holds {weight}, but they must take {low} to {high}</source>
   <translation>Keine Straße verbindet die Standorte {ids} mit den übrigen. Ihr Teil des Netzes enthält {weight}, sie müssen aber {low} bis {high} aufnehmen</translation>
  </message>
  <message>
   <source>Most units weigh more than the allowed range; allow more deviation, or use smaller units</source>
   <translation>Die meisten Einheiten wiegen mehr als die erlaubte Spanne; erlauben Sie mehr Abweichung oder nehmen Sie kleinere Einheiten</translation>
  </message>
  <message>
   <source>Finding neighbours</source>
   <translation>Nachbarn werden gesucht</translation>
  </message>
  <message>
   <source>Finding the lower bound</source>
   <translation>Untere Schranke wird bestimmt</translation>
  </message>
  <message>
   <source>The field {field} needs a file to come from</source>
   <translation>Das Feld {field} braucht eine Datei, aus der es stammt</translation>
  </message>
  <message>
   <source>Joining the pieces</source>
   <translation>Teile werden verbunden</translation>
  </message>
  <message>
   <source>Matching units to sites</source>
   <translation>Einheiten werden Standorten zugeordnet</translation>
  </message>
  <message>
   <source>Comparing roads with straight lines</source>
   <translation>Straßen werden mit Luftlinien verglichen</translation>
  </message>
  <message>
   <source>{network} has no coordinates, so it has no straight-line distances</source>
   <translation>{network} hat keine Koordinaten und daher keine Luftlinien</translation>
  </message>
  <message>
   <source>Radii from {low} to {high} cannot be used: the least must be above zero, and the greatest from 1 to 4 billion times that</source>
   <translation>Radien von {low} bis {high} sind nicht möglich: Der kleinste muss über null liegen, der größte beim 1- bis 4-Milliardenfachen davon</translation>
  </message>
  <message>
   <source>There is already a disk {key}</source>
   <translation>Es gibt schon eine Scheibe {key}</translation>
  </message>
  <message>
   <source>The radius of {key} is {radius}, but must be from {low} to {high}</source>
   <translation>Der Radius von {key} ist {radius}, muss aber zwischen {low} und {high} liegen</translation>
  </message>
  <message>
   <source>The centre of {key} must lie within {limit} of the origin, not at ({x}, {y})</source>
   <translation>Der Mittelpunkt von {key} darf höchstens {limit} vom Ursprung entfernt sein, nicht bei ({x}, {y})</translation>
  </message>
  <message>
   <source>{file} has no site with a position and a range; name a range field or give a range</source>
   <translation>{file} hat keinen Standort mit Position und Reichweite; nennen Sie ein Reichweitenfeld oder eine Reichweite</translation>
  </message>
  <message>
   <source>{file}: sites with no geometry, no range or far from the rest link nothing ({count}): {ids}</source>
   <translation>{file}: Standorte ohne Geometrie, ohne Reichweite oder fern der übrigen verbinden nichts ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: the range of {site} is {value}, but must be 0, or from 1 to 1,000,000 metres</source>
   <translation>{file}: Die Reichweite von {site} ist {value}, muss aber 0 sein oder zwischen 1 und 1.000.000 Metern liegen</translation>
  </message>
  <message>
   <source>Name two sites to ask whether they are linked, or none</source>
   <translation>Nennen Sie zwei Standorte, um ihre Verbindung zu prüfen, oder keinen</translation>
  </message>
  <message>
   <source>{file} has no site {site}</source>
   <translation>{file} hat keinen Standort {site}</translation>
  </message>
  <message>
   <source>Linking ranges</source>
   <translation>Reichweiten werden verbunden</translation>
  </message>
  <message>
   <source>Finding critical sites</source>
   <translation>Kritische Standorte werden gesucht</translation>
  </message>
  <message>
   <source>{file} holds no points with a position</source>
   <translation>{file} enthält keine Punkte mit Position</translation>
  </message>
  <message>
   <source>Separating the points</source>
   <translation>Punkte werden getrennt</translation>
  </message>
  <message>
   <source>Drawing the circles</source>
   <translation>Kreise werden gezeichnet</translation>
  </message>
  <message>
   <source>The number of replicants and the leaf size must be 1 or more</source>
   <translation>Die Anzahl der Replikanten und die Blattgröße müssen mindestens 1 sein</translation>
  </message>
  <message>
   <source>There is already a point {key}</source>
   <translation>Es gibt schon einen Punkt {key}</translation>
  </message>
  <message>
   <source>Each point needs an x, a y and a key that no other has</source>
   <translation>Jeder Punkt braucht ein x, ein y und einen eigenen Schlüssel</translation>
  </message>
  <message>
   <source>The number of neighbours must be 1 or more, not {value}</source>
   <translation>Die Anzahl der Nachbarn muss mindestens 1 sein, nicht {value}</translation>
  </message>
  <message>
   <source>A point needs finite coordinates, not ({x}, {y})</source>
   <translation>Ein Punkt braucht endliche Koordinaten, nicht ({x}, {y})</translation>
  </message>
  <message>
   <source>There is no cell {cell}</source>
   <translation>Es gibt keine Zelle {cell}</translation>
  </message>
  <message>
   <source>The level must be at least {least}, not {level}</source>
   <translation>Die Ebene muss mindestens {least} sein, nicht {level}</translation>
  </message>
  <message>
   <source>Drawing cells</source>
   <translation>Zellen werden gezeichnet</translation>
  </message>
  <message>
   <source>There is no route from the start to the end</source>
   <translation>Es gibt keine Route vom Start zum Ziel</translation>
  </message>
  <message>
   <source>Storing distances</source>
   <translation>Distanzen werden gespeichert</translation>
  </message>
  <message>
   <source>Cannot write {file}: it is a folder</source>
   <translation>{file} lässt sich nicht schreiben: Es ist ein Ordner</translation>
  </message>
  <message>
   <source>Cannot write {file}: its name must end in {suffixes}</source>
   <translation>{file} lässt sich nicht schreiben: Der Name muss auf {suffixes} enden</translation>
  </message>
  <message>
   <source>Cannot write {file}: its folder does not exist</source>
   <translation>{file} lässt sich nicht schreiben: Der Ordner existiert nicht</translation>
  </message>
  <message>
   <source>Cannot write {file}: its folder is read-only</source>
   <translation>{file} lässt sich nicht schreiben: Der Ordner ist schreibgeschützt</translation>
  </message>
  <message>
   <source>Cannot write {file}: it is read-only</source>
   <translation>{file} kann nicht geschrieben werden: Die Datei ist schreibgeschützt</translation>
  </message>
  <message>
   <source>Tracing the ground</source>
   <translation>Die Flächen werden nachgezeichnet</translation>
  </message>
  <message>
   <source>Assigning roads to sites</source>
   <translation>Straßen werden Standorten zugeordnet</translation>
  </message>
  <message>
   <source>Writing the result</source>
   <translation>Ergebnis wird geschrieben</translation>
  </message>
  <message>
   <source>Give either a network file or an area to download</source>
   <translation>Geben Sie entweder eine Netzdatei oder ein Downloadgebiet an</translation>
  </message>
  <message>
   <source>Checking the source</source>
   <translation>Quelle wird geprüft</translation>
  </message>
  <message>
   <source>Preparing the map</source>
   <translation>Karte wird vorbereitet</translation>
  </message>
  <message>
   <source>Edges must be whole numbers, not {value}</source>
   <translation>Kanten müssen ganze Zahlen sein, nicht {value}</translation>
  </message>
  <message>
   <source>There is no edge {edge}: edges are 0 to {last}</source>
   <translation>Es gibt keine Kante {edge}: Die Kanten reichen von 0 bis {last}</translation>
  </message>
  <message>
   <source>Joining the roads</source>
   <translation>Straßen werden verknüpft</translation>
  </message>
  <message>
   <source>The distance oracle would take {size} MB, and the limit is {limit} MB. Build without it, or with a strategy that finds smaller separators</source>
   <translation>Das Distanzorakel bräuchte {size} MB; die Grenze liegt bei {limit} MB. Verzichten Sie darauf oder wählen Sie eine Strategie mit kleineren Separatoren</translation>
  </message>
  <message>
   <source>Adding shortcuts</source>
   <translation>Abkürzungen werden ergänzt</translation>
  </message>
  <message>
   <source>The index would need over {limit} shortcuts. This graph has no small separators, as road networks do; check its coordinates, or try another separator strategy</source>
   <translation>Der Index bräuchte über {limit} Abkürzungen. Anders als Straßennetze hat dieser Graph keine kleinen Separatoren; prüfen Sie seine Koordinaten oder versuchen Sie eine andere Separatorstrategie</translation>
  </message>
  <message>
   <source>Cannot write to the cache {folder}: {cause}. Each run compiles anew and is slow, until ROADSHED_CACHE names a folder with room</source>
   <translation>In den Cache {folder} kann nicht geschrieben werden: {cause}. Jeder Lauf kompiliert neu und ist langsam, bis ROADSHED_CACHE einen Ordner mit Platz nennt</translation>
  </message>
  <message>
   <source>The roads cannot be drawn in the project's CRS</source>
   <translation>Die Straßen lassen sich im KBS des Projekts nicht zeichnen</translation>
  </message>
  <message>
   <source>{network} has no coordinates, so length_m is empty</source>
   <translation>{network} hat keine Koordinaten, daher bleibt length_m leer</translation>
  </message>
  <message>
   <source>{network} holds no travel times, so time_s is empty. If its source has speeds, build it again</source>
   <translation>{network} enthält keine Fahrzeiten, daher bleibt time_s leer. Wenn die Quelle Geschwindigkeiten hat, erstellen Sie das Netz neu</translation>
  </message>
  <message>
   <source>{file}: each origin starts from one point inside it, as demand does. If they are sites, leave them by their nearest entrance (--origin-entrances)</source>
   <translation>{file}: Jede Quelle beginnt wie die Nachfrage an einem Punkt in ihrem Inneren. Sind es Standorte, verlassen Sie sie durch den nächsten Eingang (--origin-entrances)</translation>
  </message>
  <message>
   <source>{file}: no value of {field} is an id of {other}. Name the destinations' id field</source>
   <translation>{file}: Kein Wert von {field} ist eine ID von {other}. Nennen Sie das ID-Feld der Ziele</translation>
  </message>
  <message>
   <source>{file}: rows whose {field} is no id of a destination have no_match ({count}): {ids}</source>
   <translation>{file}: Zeilen, deren {field} keine ID eines Ziels ist, haben no_match ({count}): {ids}</translation>
  </message>
  <message>
   <source>Finding islands</source>
   <translation>Inseln werden gesucht</translation>
  </message>
  <message>
   <source>Finding near misses</source>
   <translation>Knappe Lücken werden gesucht</translation>
  </message>
  <message>
   <source>Finding crossings</source>
   <translation>Kreuzungen werden gesucht</translation>
  </message>
  <message>
   <source>Drawing the graph</source>
   <translation>Graph wird gezeichnet</translation>
  </message>
  <message>
   <source>{file} holds no roads</source>
   <translation>{file} enthält keine Straßen</translation>
  </message>
  <message>
   <source>{file} has coordinates that are not on Earth; check its CRS</source>
   <translation>{file} hat Koordinaten, die nicht auf der Erde liegen; prüfen Sie das KBS</translation>
  </message>
  <message>
   <source>{file} has a road that ends at a missing node</source>
   <translation>{file} hat eine Straße, die an einem fehlenden Knoten endet</translation>
  </message>
  <message>
   <source>{file} has a cost that is negative or not a number</source>
   <translation>{file} hat Kosten, die negativ oder keine Zahl sind</translation>
  </message>
  <message>
   <source>{file} has costs too large or too small to add up</source>
   <translation>{file} hat Kosten, die zum Addieren zu groß oder zu klein sind</translation>
  </message>
  <message>
   <source>{file} has a cost of {cost}, too large to add to the others exactly. Remove barred roads instead of giving them a huge cost</source>
   <translation>{file} hat Kosten von {cost}, zu groß, um sie exakt zu den übrigen zu addieren. Entfernen Sie gesperrte Straßen, statt ihnen riesige Kosten zu geben</translation>
  </message>
  <message>
   <source>A closure needs a longitude, a latitude and a bearing, not {value}</source>
   <translation>Eine Sperrung braucht Länge, Breite und Richtungswinkel, nicht {value}</translation>
  </message>
  <message>
   <source>Nodes must be whole numbers, not {value}</source>
   <translation>Knoten müssen ganze Zahlen sein, nicht {value}</translation>
  </message>
  <message>
   <source>There is no node {node}: nodes are 0 to {last}</source>
   <translation>Es gibt keinen Knoten {node}: Die Knoten reichen von 0 bis {last}</translation>
  </message>
  <message>
   <source>{file}: the oracles take no account of the sites' delays</source>
   <translation>{file}: Die Orakel berücksichtigen den Verzug der Standorte nicht</translation>
  </message>
  <message>
   <source>Finding the nearest sites</source>
   <translation>Nächste Standorte werden gesucht</translation>
  </message>
  <message>
   <source>There is no oracle {name}; choose {choices}</source>
   <translation>Es gibt kein Orakel {name}; wählen Sie {choices}</translation>
  </message>
  <message>
   <source>Choosing portals</source>
   <translation>Portale werden gewählt</translation>
  </message>
  <message>
   <source>This oracle would hold over {count} million connections; choose a larger epsilon, a smaller network or the exact method</source>
   <translation>Dieses Orakel hätte über {count} Millionen Verbindungen; wählen Sie ein größeres Epsilon, ein kleineres Netz oder die exakte Methode</translation>
  </message>
  <message>
   <source>Finding separator paths</source>
   <translation>Separatorpfade werden gesucht</translation>
  </message>
  <message>
   <source>Epsilon must be a number above zero, not {value}</source>
   <translation>Epsilon muss eine Zahl über null sein, nicht {value}</translation>
  </message>
  <message>
   <source>This oracle takes every road of {network} as two-way at its lower cost, and ignores banned turns; the directed oracle obeys them</source>
   <translation>Dieses Orakel nimmt jede Straße von {network} zu ihren geringeren Kosten in beide Richtungen und ignoriert Abbiegeverbote; das gerichtete Orakel beachtet sie</translation>
  </message>
  <message>
   <source>Finding costs</source>
   <translation>Kosten werden ermittelt</translation>
  </message>
  <message>
   <source>Cannot write {file}: it must be a folder, new or of parts</source>
   <translation>{file} lässt sich nicht schreiben: Es muss ein neuer Ordner oder einer mit Teildateien sein</translation>
  </message>
  <message>
   <source>--scheduler needs Dask: install roadshed[cluster]</source>
   <translation>--scheduler braucht Dask: Installieren Sie roadshed[cluster]</translation>
  </message>
  <message>
   <source>--scheduler needs an address, such as tcp://127.0.0.1:8786</source>
   <translation>--scheduler braucht eine Adresse, etwa tcp://127.0.0.1:8786</translation>
  </message>
  <message>
   <source>Cannot reach the Dask scheduler {address}: {cause}</source>
   <translation>Der Dask-Scheduler {address} ist nicht erreichbar: {cause}</translation>
  </message>
  <message>
   <source>{file} holds other files, or parts made from other inputs or options; name another folder, or empty it</source>
   <translation>{file} enthält andere Dateien oder Teile aus anderen Eingaben oder Optionen; nennen Sie einen anderen Ordner oder leeren Sie ihn</translation>
  </message>
  <message>
   <source>The cluster failed: {cause}. Run the same command again to resume</source>
   <translation>Der Cluster ist fehlgeschlagen: {cause}. Derselbe Befehl setzt die Arbeit fort</translation>
  </message>
  <message>
   <source>A worker cannot see {file}; it must be a folder that all machines share</source>
   <translation>Ein Worker sieht {file} nicht; es muss ein Ordner sein, den alle Rechner teilen</translation>
  </message>
  <message>
   <source>Cannot write {file}: another program is writing to it or has locked it</source>
   <translation>{file} kann nicht geschrieben werden: Ein anderes Programm schreibt gerade hinein oder hat die Datei gesperrt</translation>
  </message>
  <message>
   <source>Cannot add to {file}, which stays as it was: {cause}</source>
   <translation>Zu {file} kann nichts hinzugefügt werden; die Datei bleibt unverändert: {cause}</translation>
  </message>
  <message>
   <source>While writing {file}: {cause}</source>
   <translation>Beim Schreiben von {file}: {cause}</translation>
  </message>
  <message>
   <source>Cannot write {file}: the table or one of its cells is too large for Excel. Use .csv, .gpkg or .parquet</source>
   <translation>{file} lässt sich nicht schreiben: Die Tabelle oder eine ihrer Zellen ist für Excel zu groß. Verwenden Sie .csv, .gpkg oder .parquet</translation>
  </message>
  <message>
   <source>{file} already holds a layer {layer}, which is kept; the result's is {other}</source>
   <translation>{file} enthält schon einen Layer {layer}, der erhalten bleibt; der des Ergebnisses heißt {other}</translation>
  </message>
  <message>
   <source>Cannot write {file}: its layer {layer} is an input. Name another layer</source>
   <translation>{file} kann nicht geschrieben werden: Der Layer {layer} ist eine Eingabe. Geben Sie einen anderen Layer an</translation>
  </message>
  <message>
   <source>Cannot write {file}: its layer {layer} is not a result of Roadshed's. Name another layer, or delete that one first</source>
   <translation>{file} kann nicht geschrieben werden: Der Layer {layer} ist kein Ergebnis von Roadshed. Geben Sie einen anderen Layer an oder löschen Sie diesen zuerst</translation>
  </message>
  <message>
   <source>Cannot write {file}: it came out incomplete; the disk may be full</source>
   <translation>{file} kann nicht geschrieben werden: Die Datei blieb unvollständig; vielleicht ist der Datenträger voll</translation>
  </message>
  <message>
   <source>Cannot write {file}: only a GeoPackage or a workbook can name its layer</source>
   <translation>{file} kann nicht geschrieben werden: Nur in einem GeoPackage oder einer Arbeitsmappe lässt sich der Layer benennen</translation>
  </message>
  <message>
   <source>Cannot write {file}: the format does not allow the name {layer}</source>
   <translation>{file} kann nicht geschrieben werden: Das Format erlaubt den Namen {layer} nicht</translation>
  </message>
  <message>
   <source>Cannot write {file}: {count} rows are too large for Excel, which holds {limit}. Use .csv, .gpkg or .parquet</source>
   <translation>{file} kann nicht geschrieben werden: {count} Zeilen sind zu viel für Excel, das {limit} fasst. Verwenden Sie .csv, .gpkg oder .parquet</translation>
  </message>
  <message>
   <source>Cannot write {file}: {count} rows are too many for this format, where the limit is about {limit}. Use .csv, .gpkg or .parquet</source>
   <translation>{file} kann nicht geschrieben werden: {count} Zeilen sind zu viele für dieses Format, dessen Grenze bei etwa {limit} liegt. Verwenden Sie .csv, .gpkg oder .parquet</translation>
  </message>
  <message>
   <source>Cannot write {file}: it needs layers with distinct names</source>
   <translation>{file} lässt sich nicht schreiben: Es braucht Layer mit verschiedenen Namen</translation>
  </message>
  <message>
   <source>Cannot write {file}: there is no table</source>
   <translation>{file} lässt sich nicht schreiben: Es gibt keine Tabelle</translation>
  </message>
  <message>
   <source>{file} has duplicate values of {field}: {ids}. Make them unique, or name another id field. Rows may share an id only as the entrances of one site: in different places within 5 km, and with one label, delay and capacity</source>
   <translation>{file} hat doppelte Werte in {field}: {ids}. Machen Sie sie eindeutig, oder nennen Sie ein anderes ID-Feld. Zeilen dürfen eine ID nur als Eingänge eines Standorts teilen: an verschiedenen Orten innerhalb von 5 km und mit derselben Kategorie, Verzögerung und Kapazität</translation>
  </message>
  <message>
   <source>{file}: rows that share an id are taken as the entrances of one site ({count}): {ids}</source>
   <translation>{file}: Zeilen mit derselben ID gelten als Eingänge eines Standorts ({count}): {ids}</translation>
  </message>
  <message>
   <source>About {share}% of the rows have no route. The closed roads may cut them off; if not, diagnose the network</source>
   <translation>Etwa {share} % der Zeilen haben keine Route. Vielleicht schneiden die gesperrten Straßen sie ab; falls nicht, diagnostizieren Sie das Netz</translation>
  </message>
  <message>
   <source>About {share}% of the rows have no route. Roads cross without a junction in {count} places: if they meet there, join lines where they cross (--join-crossings)</source>
   <translation>Etwa {share} % der Zeilen haben keine Route. An {count} Stellen kreuzen sich Straßen ohne Knoten: Wenn sie sich dort treffen, verbinden Sie Linien an Kreuzungen (--join-crossings)</translation>
  </message>
  <message>
   <source>About {share}% of the rows have no route. {count} roads end just short of another: raise the topology tolerance (--tolerance)</source>
   <translation>Etwa {share} % der Zeilen haben keine Route. {count} Straßen enden knapp vor einer anderen: Erhöhen Sie die Topologietoleranz (--tolerance)</translation>
  </message>
  <message>
   <source>About {share}% of the rows have no route. Parts of the network that no road joins to the rest: {islands}. One-way traps: {traps}. Diagnose the network to see them</source>
   <translation>Etwa {share} % der Zeilen haben keine Route. Netzteile ohne Verbindung zum Rest: {islands}. Einbahnfallen: {traps}. Diagnostizieren Sie das Netz, um sie zu sehen</translation>
  </message>
  <message>
   <source>{file}: some entrances are too far from a road, and are left out ({count}): {ids}</source>
   <translation>{file}: Einige Eingänge liegen zu weit von einer Straße entfernt und bleiben unberücksichtigt ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file} has no site with the label {label}; its labels are: {labels}</source>
   <translation>{file} hat keinen Standort der Kategorie {label}; vorhanden sind: {labels}</translation>
  </message>
  <message>
   <source>{file}: sites in a closed area serve nothing ({count}): {ids}</source>
   <translation>{file}: Standorte in einem gesperrten Gebiet versorgen nichts ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: sites with no geometry or too far from a road serve nothing ({count}): {ids}</source>
   <translation>{file}: Standorte ohne Geometrie oder zu weit von einer Straße versorgen nichts ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: the sites have a staff of {total} in all, so no place gets {need}</source>
   <translation>{file}: Die Standorte haben zusammen {total} Kräfte, daher bekommt kein Ort {need}</translation>
  </message>
  <message>
   <source>{file} names the node {node}, which is not in the network</source>
   <translation>{file} nennt den Knoten {node}, der nicht im Netz ist</translation>
  </message>
  <message>
   <source>{network} has no coordinates, so {file} must give its points in a node column</source>
   <translation>{network} hat keine Koordinaten, daher muss {file} seine Punkte in einer Spalte node angeben</translation>
  </message>
  <message>
   <source>{file} seems to have longitude and latitude swapped: only then do its points lie on the network. Swap the columns, or name the x and y fields</source>
   <translation>In {file} scheinen Länge und Breite vertauscht: Nur dann liegen die Punkte am Netz. Tauschen Sie die Spalten oder nennen Sie das x- und das y-Feld</translation>
  </message>
  <message>
   <source>Most points of {file} lie about {distance} km from the network; check their CRS</source>
   <translation>Die meisten Punkte aus {file} liegen etwa {distance} km vom Netz entfernt; prüfen Sie ihr KBS</translation>
  </message>
  <message>
   <source>{file}: places over 20 km from any road are too_far and take no part ({count}): {ids}. Check their coordinates, or raise the greatest distance to a road (--max-snap)</source>
   <translation>{file}: Orte, die über 20 km von jeder Straße entfernt liegen, sind too_far und bleiben unberücksichtigt ({count}): {ids}. Prüfen Sie ihre Koordinaten, oder erhöhen Sie den größten Abstand zur Straße (--max-snap)</translation>
  </message>
  <message>
   <source>{file}: places lie over 1 km from their road, up to {distance} km ({count}): {ids}</source>
   <translation>{file}: Orte liegen über 1 km von ihrer Straße entfernt, bis zu {distance} km ({count}): {ids}</translation>
  </message>
  <message>
   <source>{network} has no coordinates, so no raster lies on it</source>
   <translation>{network} hat keine Koordinaten, daher liegt kein Raster darauf</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is {value}. A factor must be above 0 and at most {most}; leave it blank to close the road</source>
   <translation>{file}, Zeile {row}: {field} ist {value}. Ein Faktor muss über 0 und höchstens {most} sein; lassen Sie ihn leer, um die Straße zu sperren</translation>
  </message>
  <message>
   <source>{file}: some rows touch no road ({count}): {ids}</source>
   <translation>{file}: Einige Zeilen berühren keine Straße ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: roads closed: {closed}; roads slowed: {slowed}</source>
   <translation>{file}: gesperrte Straßen: {closed}; verlangsamte Straßen: {slowed}</translation>
  </message>
  <message>
   <source>{file}: rows without a geometry cannot be placed ({count}): {ids}</source>
   <translation>{file}: Zeilen ohne Geometrie lassen sich nicht platzieren ({count}): {ids}</translation>
  </message>
  <message>
   <source>{file}: the staff must be 0 or more, and is not for: {ids}</source>
   <translation>{file}: Das Personal muss 0 oder mehr sein, und ist es nicht bei: {ids}</translation>
  </message>
  <message>
   <source>A band, and what a cell holds, can be given only for demand that is a raster</source>
   <translation>Ein Kanal und der Inhalt einer Zelle lassen sich nur für eine Nachfrage angeben, die ein Raster ist</translation>
  </message>
  <message>
   <source>{file} is a raster, which has no rows to filter</source>
   <translation>{file} ist ein Raster und hat keine Zeilen zum Filtern</translation>
  </message>
  <message>
   <source>{file}: the {field} of {id} is negative</source>
   <translation>{file}: {field} von {id} ist negativ</translation>
  </message>
  <message>
   <source>{file}: {count} rows have no {field}, and count as 0</source>
   <translation>{file}: {count} Zeilen haben keinen Wert in {field} und zählen als 0</translation>
  </message>
  <message>
   <source>{file} has no field of delays for the unit {unit}</source>
   <translation>{file} hat kein Feld mit Verzögerungen für die Einheit {unit}</translation>
  </message>
  <message>
   <source>{file}: {field} cannot be converted, as the network's costs have no known unit. Give bare numbers, or name the unit of the cost field</source>
   <translation>{file}: {field} lässt sich nicht umrechnen, da die Kosten des Netzes keine bekannte Einheit haben. Geben Sie bloße Zahlen an, oder nennen Sie die Einheit des Kostenfelds</translation>
  </message>
  <message>
   <source>{file}: {field} holds times, but lengths are needed. To go by time, use the cost time</source>
   <translation>{file}: {field} enthält Zeiten, nötig sind aber Längen. Um nach Zeit zu rechnen, wählen Sie die Kosten time</translation>
  </message>
  <message>
   <source>{file}: {field} holds no times, but times such as 90 s or 1.5 min are needed</source>
   <translation>{file}: {field} enthält keine Zeiten; nötig sind Zeiten wie 90 s oder 1.5 min</translation>
  </message>
  <message>
   <source>{file}: {field} was read in {unit}, but looks like {likely}. Name its unit</source>
   <translation>{file}: {field} wurde in {unit} gelesen, sieht aber nach {likely} aus. Nennen Sie die Einheit</translation>
  </message>
  <message>
   <source>The option {option} is {amount}, but the network's cost is length. Give a length, or use the cost time</source>
   <translation>Die Option {option} ist {amount}, aber die Kosten des Netzes sind Längen. Geben Sie eine Länge an, oder wählen Sie die Kosten time</translation>
  </message>
  <message>
   <source>The option {option} is {amount}, but the network's cost is time. Give a time such as 4 min, or use the cost length</source>
   <translation>Die Option {option} ist {amount}, aber die Kosten des Netzes sind Zeiten. Geben Sie eine Zeit wie 4 min an, oder wählen Sie die Kosten length</translation>
  </message>
  <message>
   <source>The option {option} was read as {value} {unit}. For another unit, write it like {value} {likely}</source>
   <translation>Die Option {option} wurde als {value} {unit} gelesen. Für eine andere Einheit schreiben Sie etwa {value} {likely}</translation>
  </message>
  <message>
   <source>The costs of {file} were taken as seconds, which gives {speed} km/h. Name the unit of the cost field</source>
   <translation>Die Kosten von {file} wurden als Sekunden genommen, was {speed} km/h ergibt. Nennen Sie die Einheit des Kostenfelds</translation>
  </message>
  <message>
   <source>{file} has no geometries</source>
   <translation>{file} hat keine Geometrien</translation>
  </message>
  <message>
   <source>{file} holds no polygons to use as zones</source>
   <translation>{file} enthält keine Polygone, die als Zonen dienen können</translation>
  </message>
  <message>
   <source>The regions are too intricate to draw exactly: some roads stray outside their own</source>
   <translation>Die Gebiete sind zu verwickelt, um sie exakt zu zeichnen: Manche Straßen verlassen ihr eigenes</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is "{value}", but the field must hold only times or only lengths</source>
   <translation>{file}, Zeile {row}: {field} ist „{value}“, aber das Feld darf nur Zeiten oder nur Längen enthalten</translation>
  </message>
  <message>
   <source>{file} is damaged; copy or download it again</source>
   <translation>{file} ist beschädigt; kopieren Sie die Datei erneut oder laden Sie sie erneut herunter</translation>
  </message>
  <message>
   <source>{file} has a password; unpack it first</source>
   <translation>{file} hat ein Passwort; entpacken Sie die Datei zuerst</translation>
  </message>
  <message>
   <source>{file} holds no layer that can be read while it is packed; unpack it first. It holds: {names}</source>
   <translation>{file} enthält keinen Layer, der sich gepackt lesen lässt; entpacken Sie die Datei zuerst. Sie enthält: {names}</translation>
  </message>
  <message>
   <source>A boundary must be a path, a GeoDataFrame, a GeoSeries or a shapely geometry, not {kind}</source>
   <translation>Eine Grenze muss ein Pfad, ein GeoDataFrame, eine GeoSeries oder eine shapely-Geometrie sein, nicht {kind}</translation>
  </message>
  <message>
   <source>{file} holds no polygons to use as a boundary</source>
   <translation>{file} enthält keine Polygone, die als Grenze dienen könnten</translation>
  </message>
  <message>
   <source>{file} has a point ({x}, {y}) outside its CRS; check the CRS</source>
   <translation>{file} hat einen Punkt ({x}, {y}) außerhalb seines KBS; prüfen Sie das KBS</translation>
  </message>
  <message>
   <source>{file} has a latitude of {y} at longitude {x}: they seem swapped. Swap them, or name the x and y fields</source>
   <translation>{file} hat die Breite {y} bei der Länge {x}: Sie scheinen vertauscht. Tauschen Sie sie oder nennen Sie das x- und das y-Feld</translation>
  </message>
  <message>
   <source>{file}, row {row}: there is a point ({x}, {y}) that is not in degrees, as the others are. Correct it, or remove it if it is a row of totals</source>
   <translation>{file}, Zeile {row}: Der Punkt ({x}, {y}) ist nicht in Grad wie die anderen. Korrigieren Sie ihn oder entfernen Sie die Zeile, falls sie Summen enthält</translation>
  </message>
  <message>
   <source>{file} has a point ({x}, {y}) that is not in degrees; correct it or name the CRS, such as EPSG:32633</source>
   <translation>{file} hat einen Punkt ({x}, {y}), der nicht in Grad angegeben ist; korrigieren Sie ihn oder nennen Sie das KBS, etwa EPSG:32633</translation>
  </message>
  <message>
   <source>The CRS {crs} of {file} is unknown; write it like EPSG:32633</source>
   <translation>Das KBS {crs} von {file} ist unbekannt; schreiben Sie es wie EPSG:32633</translation>
  </message>
  <message>
   <source>The CRS {crs} of {file} is not tied to a map of the Earth</source>
   <translation>Das KBS {crs} von {file} hat keinen Bezug zur Erde</translation>
  </message>
  <message>
   <source>{file} has only its own weights, which are used in place of {cost}</source>
   <translation>{file} hat nur seine eigenen Gewichte, die statt {cost} verwendet werden</translation>
  </message>
  <message>
   <source>Reading coordinates</source>
   <translation>Koordinaten werden gelesen</translation>
  </message>
  <message>
   <source>Measuring roads</source>
   <translation>Straßen werden vermessen</translation>
  </message>
  <message>
   <source>{file}, line {line}: expected "{form}"</source>
   <translation>{file}, Zeile {line}: erwartet wurde „{form}“</translation>
  </message>
  <message>
   <source>{file} claims {nodes} nodes for only {arcs} arcs; correct its p line</source>
   <translation>{file} gibt {nodes} Knoten bei nur {arcs} Bögen an; korrigieren Sie die p-Zeile</translation>
  </message>
  <message>
   <source>{file}, line {line}: the weight is negative</source>
   <translation>{file}, Zeile {line}: Das Gewicht ist negativ</translation>
  </message>
  <message>
   <source>Reading roads</source>
   <translation>Straßen werden gelesen</translation>
  </message>
  <message>
   <source>{file} has {count} nodes, but its graph has {nodes}; they do not belong together</source>
   <translation>{file} hat {count} Knoten, der Graph aber {nodes}; sie gehören nicht zusammen</translation>
  </message>
  <message>
   <source>{file} has no place for node {node}</source>
   <translation>{file} hat keine Position für Knoten {node}</translation>
  </message>
  <message>
   <source>{file} is empty: it has no line "{form}"</source>
   <translation>{file} ist leer: Es fehlt die Zeile „{form}“</translation>
  </message>
  <message>
   <source>{file}, line {line}: more entries than the {promised} that its p line promises</source>
   <translation>{file}, Zeile {line}: mehr Einträge als die {promised}, die die p-Zeile ankündigt</translation>
  </message>
  <message>
   <source>{file} is cut short: it has {count} of the {promised} entries that it promises</source>
   <translation>{file} ist unvollständig: Es hat {count} der {promised} angekündigten Einträge</translation>
  </message>
  <message>
   <source>{file}, line {line}: there is no node {node}; nodes are 1 to {last}</source>
   <translation>{file}, Zeile {line}: Es gibt keinen Knoten {node}; die Knoten reichen von 1 bis {last}</translation>
  </message>
  <message>
   <source>{file} has the fields {fields}; name one of them exactly</source>
   <translation>{file} hat die Felder {fields}; nennen Sie eines davon genau</translation>
  </message>
  <message>
   <source>{file} has no field {field}; its fields are: {fields}</source>
   <translation>{file} hat kein Feld {field}; vorhanden sind: {fields}</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is "{value}", which is not a number</source>
   <translation>{file}, Zeile {row}: {field} ist „{value}“, also keine Zahl</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is {value}, but cannot be negative</source>
   <translation>{file}, Zeile {row}: {field} ist {value}, darf aber nicht negativ sein</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is "{value}", which was read as decimals. If it means thousands, write it without the point</source>
   <translation>{file}, Zeile {row}: {field} ist „{value}“ und wurde als Dezimalzahl gelesen. Sind Tausender gemeint, schreiben Sie die Zahl ohne Punkt</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is "{value}", which may be thousands or decimals. Write it without a thousands separator, and with the file's own decimal mark</source>
   <translation>{file}, Zeile {row}: {field} ist „{value}“, was Tausender oder Nachkommastellen meinen kann. Schreiben Sie es ohne Tausendertrennzeichen und mit dem Dezimalzeichen der Datei</translation>
  </message>
  <message>
   <source>{file} has several columns named {field}; rename or drop one</source>
   <translation>{file} hat mehrere Spalten namens {field}; benennen Sie eine um oder entfernen Sie sie</translation>
  </message>
  <message>
   <source>{file} has the geometry columns {fields}; choose one with set_geometry</source>
   <translation>{file} hat die Geometriespalten {fields}; wählen Sie eine mit set_geometry</translation>
  </message>
  <message>
   <source>{file} has no column oneway, so all its lines are two-way. If each row is one direction, pass default_direction="forward"</source>
   <translation>{file} hat keine Spalte oneway, daher gelten alle Linien in beiden Richtungen. Ist jede Zeile eine Richtung, übergeben Sie default_direction="forward"</translation>
  </message>
  <message>
   <source>Reading the file</source>
   <translation>Datei wird gelesen</translation>
  </message>
  <message>
   <source>{file} is cut short, damaged or not GraphML ({cause})</source>
   <translation>{file} ist unvollständig, beschädigt oder kein GraphML ({cause})</translation>
  </message>
  <message>
   <source>{file} is not GraphML as osmnx saves it ({cause}); write it with osmnx.save_graphml</source>
   <translation>{file} ist kein GraphML, wie osmnx es speichert ({cause}); schreiben Sie es mit osmnx.save_graphml</translation>
  </message>
  <message>
   <source>{file} gives no x and y for node {node}</source>
   <translation>{file} nennt kein x und y für Knoten {node}</translation>
  </message>
  <message>
   <source>{file}: the geometry of the edge from {tail} to {head} is not a shapely line</source>
   <translation>{file}: Die Geometrie der Kante von {tail} nach {head} ist keine shapely-Linie</translation>
  </message>
  <message>
   <source>{file} names no CRS; give one, such as EPSG:4326</source>
   <translation>{file} nennt kein KBS; geben Sie eines an, etwa EPSG:4326</translation>
  </message>
  <message>
   <source>{file} has the unknown CRS {crs}</source>
   <translation>{file} hat das unbekannte KBS {crs}</translation>
  </message>
  <message>
   <source>{file}: the edge from {tail} to {head} needs one number of 0 or more in {field}, not {value}. Its fields are {fields}</source>
   <translation>{file}: Die Kante von {tail} nach {head} braucht in {field} eine Zahl ab 0, nicht {value}. Ihre Felder sind {fields}</translation>
  </message>
  <message>
   <source>A tolerance of {tolerance} metres would join most lines of {file} to many others; use a smaller one</source>
   <translation>Eine Toleranz von {tolerance} Metern würde die meisten Linien aus {file} mit vielen anderen verbinden; wählen Sie eine kleinere</translation>
  </message>
  <message>
   <source>{file} has no Z values to take levels from</source>
   <translation>{file} hat keine Z-Werte, aus denen sich Ebenen nehmen ließen</translation>
  </message>
  <message>
   <source>{file}: at {count} places, such as {place}, decks that end in line were taken for an overpass, which cuts roads off. If they meet the road there, give each end a level</source>
   <translation>{file}: An {count} Stellen, etwa {place}, wurden in einer Flucht endende Brücken als Überführung genommen, was Straßen abschneidet. Treffen sie dort die Straße, geben Sie jedem Ende eine Ebene</translation>
  </message>
  <message>
   <source>{file}: at {count} places, such as {place}, decks that end in line were taken for an overpass</source>
   <translation>{file}: An {count} Stellen, etwa {place}, wurden in einer Flucht endende Brücken als Überführung genommen</translation>
  </message>
  <message>
   <source>Name one level field, or two as FROM,TO, not {value}</source>
   <translation>Nennen Sie ein Ebenenfeld, oder zwei als VON,NACH, nicht {value}</translation>
  </message>
  <message>
   <source>{file}: at {count} places lines were joined though their heights differ. Take levels from Z to keep them apart</source>
   <translation>{file}: An {count} Stellen wurden Linien trotz verschiedener Höhe verbunden. Nehmen Sie die Ebenen aus Z, um sie zu trennen</translation>
  </message>
  <message>
   <source>{file} has {count} nodes, and the limit is {limit}; use a smaller area</source>
   <translation>{file} hat {count} Knoten; die Grenze liegt bei {limit}. Nehmen Sie ein kleineres Gebiet</translation>
  </message>
  <message>
   <source>{file} has {count} edges, and the limit is {limit}; use a smaller area</source>
   <translation>{file} hat {count} Kanten; die Grenze liegt bei {limit}. Nehmen Sie ein kleineres Gebiet</translation>
  </message>
  <message>
   <source>{file} holds more than the limit of {limit} bytes; use a smaller area</source>
   <translation>{file} enthält mehr als die Grenze von {limit} Bytes; nehmen Sie ein kleineres Gebiet</translation>
  </message>
  <message>
   <source>{file} is cut short; copy or download it again</source>
   <translation>{file} ist unvollständig; kopieren Sie es erneut oder laden Sie es neu herunter</translation>
  </message>
  <message>
   <source>Cannot read {file}: {cause}</source>
   <translation>{file} lässt sich nicht lesen: {cause}</translation>
  </message>
  <message>
   <source>{file}: {field} is the level of one end only. Give {fields} as level-field</source>
   <translation>{file}: {field} ist die Ebene nur eines Endes. Geben Sie {fields} als level-field an</translation>
  </message>
  <message>
   <source>{file}: the field {field} is used as {option}</source>
   <translation>{file}: Das Feld {field} wird als {option} verwendet</translation>
  </message>
  <message>
   <source>{file} has the field {field}, which was not used. Give it as {option}, or give none to pass it over</source>
   <translation>{file} hat das Feld {field}, das nicht verwendet wurde. Geben Sie es als {option} an, oder none, um es zu übergehen</translation>
  </message>
  <message>
   <source>{file}: costs stay in the unit of {field}. To count in metres or seconds, give {likely} as cost-unit</source>
   <translation>{file}: Die Kosten bleiben in der Einheit von {field}. Um in Metern oder Sekunden zu rechnen, geben Sie {likely} als cost-unit an</translation>
  </message>
  <message>
   <source>{file}: {field} gives {times} times the length of the lines. Check its unit</source>
   <translation>{file}: {field} ergibt das {times}-Fache der Länge der Linien. Prüfen Sie die Einheit</translation>
  </message>
  <message>
   <source>{file}: {field} gives a speed of {speed} km/h. Check its unit</source>
   <translation>{file}: {field} ergibt eine Geschwindigkeit von {speed} km/h. Prüfen Sie die Einheit</translation>
  </message>
  <message>
   <source>{file}: lines whose {field} is {values} got the default direction. Name the values for forward and backward</source>
   <translation>{file}: Linien, deren {field} {values} ist, erhielten die Standardrichtung. Nennen Sie die Werte für vorwärts und rückwärts</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is blank. Fill it in, or filter out that line</source>
   <translation>{file}, Zeile {row}: {field} ist leer. Füllen Sie es aus oder filtern Sie diese Linie heraus</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is {value}, but cannot be negative. If that bars the drawn direction, name the field of the backward cost too</source>
   <translation>{file}, Zeile {row}: {field} ist {value}, darf aber nicht negativ sein. Sperrt das die Zeichenrichtung, nennen Sie auch das Feld der Kosten rückwärts</translation>
  </message>
  <message>
   <source>{file}: of {field} and {other}, one holds times and one lengths</source>
   <translation>{file}: Von {field} und {other} enthält eines Zeiten und eines Längen</translation>
  </message>
  <message>
   <source>Finding junctions</source>
   <translation>Knoten werden gesucht</translation>
  </message>
  <message>
   <source>{file} holds no roads: all are barred both ways</source>
   <translation>{file} enthält keine Straßen: Alle sind in beiden Richtungen gesperrt</translation>
  </message>
  <message>
   <source>Joining crossings</source>
   <translation>Kreuzungen werden verbunden</translation>
  </message>
  <message>
   <source>Closing gaps</source>
   <translation>Lücken werden geschlossen</translation>
  </message>
  <message>
   <source>{file} holds no roads: it has no lines</source>
   <translation>{file} enthält keine Straßen: Es hat keine Linien</translation>
  </message>
  <message>
   <source>{file}: skipped {count} features that are no lines, or have no length</source>
   <translation>{file}: {count} Objekte übersprungen, die keine Linien sind oder keine Länge haben</translation>
  </message>
  <message>
   <source>{file}: {count} lines have no usable {field}, and got the default of {speed} km/h</source>
   <translation>{file}: {count} Linien haben keinen brauchbaren Wert in {field} und erhielten die Vorgabe von {speed} km/h</translation>
  </message>
  <message>
   <source>{file}: the times of {count} lines without {field} rest on {speed} km/h</source>
   <translation>{file}: Die Zeiten von {count} Linien ohne {field} beruhen auf {speed} km/h</translation>
  </message>
  <message>
   <source>{file} needs about {needed} GB of memory or more, and the limit is {limit} GB; use a smaller area, or allow more with the environment variable ROADSHED_MEMORY_GB</source>
   <translation>{file} braucht etwa {needed} GB Speicher oder mehr; die Grenze liegt bei {limit} GB. Nehmen Sie ein kleineres Gebiet oder erlauben Sie mehr mit der Umgebungsvariablen ROADSHED_MEMORY_GB</translation>
  </message>
  <message>
   <source>ROADSHED_MEMORY_GB must be a number above 0, not {value}</source>
   <translation>ROADSHED_MEMORY_GB muss eine Zahl über 0 sein, nicht {value}</translation>
  </message>
  <message>
   <source>{file} is not a text file of short lines</source>
   <translation>{file} ist keine Textdatei mit kurzen Zeilen</translation>
  </message>
  <message>
   <source>Finding amenities</source>
   <translation>Einrichtungen werden gesucht</translation>
  </message>
  <message>
   <source>The box is empty; give it as west, south, east, north</source>
   <translation>Das Rechteck ist leer; geben Sie es als West, Süd, Ost, Nord an</translation>
  </message>
  <message>
   <source>The area is not a polygon in WKT: {cause}</source>
   <translation>Das Gebiet ist kein Polygon in WKT: {cause}</translation>
  </message>
  <message>
   <source>The area must be a polygon that encloses some ground</source>
   <translation>Das Gebiet muss ein Polygon sein, das eine Fläche umschließt</translation>
  </message>
  <message>
   <source>The area must be in degrees of longitude and latitude (EPSG:4326)</source>
   <translation>Das Gebiet muss in Längen- und Breitengraden vorliegen (EPSG:4326)</translation>
  </message>
  <message>
   <source>The area needs {count} requests, and the limit is {limit}; choose a smaller area or open a .pbf extract</source>
   <translation>Das Gebiet braucht {count} Anfragen; die Grenze liegt bei {limit}. Wählen Sie ein kleineres Gebiet oder öffnen Sie einen .pbf-Auszug</translation>
  </message>
  <message>
   <source>{file} is OpenStreetMap data, whose cost is length or time, not {cost}</source>
   <translation>{file} enthält OpenStreetMap-Daten, deren Kosten Länge oder Zeit sind, nicht {cost}</translation>
  </message>
  <message>
   <source>Finding local roads</source>
   <translation>Anliegerstraßen werden gesucht</translation>
  </message>
  <message>
   <source>{file} holds roads but not their nodes; export both</source>
   <translation>{file} enthält Straßen, aber nicht ihre Knoten; exportieren Sie beides</translation>
  </message>
  <message>
   <source>{file} holds no roads for the profile {profile}</source>
   <translation>{file} enthält keine Straßen für das Profil {profile}</translation>
  </message>
  <message>
   <source>Finding banned turns</source>
   <translation>Abbiegeverbote werden gesucht</translation>
  </message>
  <message>
   <source>{place} was taken to be {name}</source>
   <translation>{place} wurde als {name} verstanden</translation>
  </message>
  <message>
   <source>{file} holds changes or history, not a map; use an ordinary extract</source>
   <translation>{file} enthält Änderungen oder Versionsgeschichte, keine Karte; verwenden Sie einen gewöhnlichen Auszug</translation>
  </message>
  <message>
   <source>{file} puts node {node} at no place on Earth</source>
   <translation>{file} setzt Knoten {node} an keinen Ort der Erde</translation>
  </message>
  <message>
   <source>{file} is cut short, damaged or not OpenStreetMap data ({cause}); download or export it again</source>
   <translation>{file} ist unvollständig, beschädigt oder enthält keine OpenStreetMap-Daten ({cause}); laden Sie es neu herunter oder exportieren Sie es erneut</translation>
  </message>
  <message>
   <source>No place named {place} was found; check the spelling or add the country</source>
   <translation>Kein Ort namens {place} gefunden; prüfen Sie die Schreibweise oder ergänzen Sie das Land</translation>
  </message>
  <message>
   <source>{place} is a point or a line in OpenStreetMap, not an area; download a map extent instead</source>
   <translation>{place} ist in OpenStreetMap ein Punkt oder eine Linie, keine Fläche; laden Sie stattdessen einen Kartenausschnitt herunter</translation>
  </message>
  <message>
   <source>{file} is not valid JSON: {cause}</source>
   <translation>{file} ist kein gültiges JSON: {cause}</translation>
  </message>
  <message>
   <source>{file} is not a travel profile: it needs version and speeds</source>
   <translation>{file} ist kein Reiseprofil: Es braucht version und speeds</translation>
  </message>
  <message>
   <source>{file} is a profile of version {version}, which this Roadshed cannot read</source>
   <translation>{file} ist ein Profil der Version {version}, die dieses Roadshed nicht lesen kann</translation>
  </message>
  <message>
   <source>{file} has the unknown key {key}</source>
   <translation>{file} hat den unbekannten Schlüssel {key}</translation>
  </message>
  <message>
   <source>{file} has an unusable value under {key}; compare it with a built-in profile. Numbers there are from {least} to {most}</source>
   <translation>{file} hat unter {key} einen unbrauchbaren Wert; vergleichen Sie die Datei mit einem eingebauten Profil. Zahlen liegen dort zwischen {least} und {most}</translation>
  </message>
  <message>
   <source>{server} could not finish ({remark}); try a smaller area, or again later</source>
   <translation>{server} wurde nicht fertig ({remark}); versuchen Sie ein kleineres Gebiet oder später noch einmal</translation>
  </message>
  <message>
   <source>{server} asks for fewer requests ({cause}); try again in some minutes, or open a .pbf extract</source>
   <translation>{server} verlangt weniger Anfragen ({cause}); versuchen Sie es in einigen Minuten erneut oder öffnen Sie einen .pbf-Auszug</translation>
  </message>
  <message>
   <source>{server} refuses the request ({cause}), perhaps after too many from your network; choose another server in the settings, or open a .pbf extract</source>
   <translation>{server} lehnt die Anfrage ab ({cause}), vielleicht nach zu vielen aus Ihrem Netz; wählen Sie in den Einstellungen einen anderen Server oder öffnen Sie einen .pbf-Auszug</translation>
  </message>
  <message>
   <source>Cannot download from {server} ({cause}); check the connection, the proxy and the server's address, or try again later</source>
   <translation>Der Download von {server} schlug fehl ({cause}); prüfen Sie Verbindung, Proxy und Serveradresse, oder versuchen Sie es später erneut</translation>
  </message>
  <message>
   <source>{server} did not answer with OpenStreetMap data; check the server's address and the proxy</source>
   <translation>{server} antwortete nicht mit OpenStreetMap-Daten; prüfen Sie Serveradresse und Proxy</translation>
  </message>
  <message>
   <source>The server address {url} must start with https:// or http://</source>
   <translation>Die Serveradresse {url} muss mit https:// oder http:// beginnen</translation>
  </message>
  <message>
   <source>{file} is not an OpenStreetMap file in XML or PBF</source>
   <translation>{file} ist keine OpenStreetMap-Datei in XML oder PBF</translation>
  </message>
  <message>
   <source>{file} is incomplete, as Overpass reported: {remark}</source>
   <translation>{file} ist laut Overpass unvollständig: {remark}</translation>
  </message>
  <message>
   <source>{file} is neither PBF nor XML in {encoding}; if it is OpenStreetMap XML, save it as UTF-8</source>
   <translation>{file} ist weder PBF noch XML in {encoding}; falls es OpenStreetMap-XML ist, speichern Sie es als UTF-8</translation>
  </message>
  <message>
   <source>Waiting for the server</source>
   <translation>Warten auf den Server</translation>
  </message>
  <message>
   <source>{file} has no travel times for a speed factor to change; make the cost time, or name the unit of its cost</source>
   <translation>{file} hat keine Fahrzeiten, die ein Geschwindigkeitsfaktor ändern könnte; wählen Sie die Zeit als Kosten, oder geben Sie die Einheit der Kosten an</translation>
  </message>
  <message>
   <source>{name} must be a path, a DataFrame, a GeoDataFrame or a GeoSeries, not {kind}</source>
   <translation>{name} muss ein Pfad, ein DataFrame, ein GeoDataFrame oder eine GeoSeries sein, nicht {kind}</translation>
  </message>
  <message>
   <source>{file} has no columns lon and lat, x and y, or node; name the x and y fields among: {fields}</source>
   <translation>{file} hat keine Spalten lon und lat, x und y, oder node; nennen Sie das x- und das y-Feld aus: {fields}</translation>
  </message>
  <message>
   <source>{file} has several coordinate columns; name the x and y fields among: {fields}</source>
   <translation>{file} hat mehrere Koordinatenspalten; nennen Sie das x- und das y-Feld aus: {fields}</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is "{value}", which is not a geometry in WKT</source>
   <translation>{file}, Zeile {row}: {field} ist „{value}“, also keine Geometrie in WKT</translation>
  </message>
  <message>
   <source>{file}: these fields were picked up by their names: {fields}. To leave one out, choose none as that field</source>
   <translation>{file}: Diese Felder wurden wegen ihrer Namen verwendet: {fields}. Um eines wegzulassen, geben Sie dafür none an</translation>
  </message>
  <message>
   <source>{file}, row {row}: {field} is blank. Fill it in, or name another id field</source>
   <translation>{file}, Zeile {row}: {field} ist leer. Füllen Sie es aus oder nennen Sie ein anderes ID-Feld</translation>
  </message>
  <message>
   <source>{file} has duplicate values of {field}: {ids}. Make them unique, or name another id field</source>
   <translation>{file} hat doppelte Werte in {field}: {ids}. Machen Sie sie eindeutig oder nennen Sie ein anderes ID-Feld</translation>
  </message>
  <message>
   <source>{file} is a raster, which has no field {field}</source>
   <translation>{file} ist ein Raster und hat kein Feld {field}</translation>
  </message>
  <message>
   <source>{file} has no band {band}: its bands are 1 to {count}</source>
   <translation>{file} hat keinen Kanal {band}: Die Kanäle sind 1 bis {count}</translation>
  </message>
  <message>
   <source>{file} holds nobody in this area; check its CRS and its band</source>
   <translation>{file} enthält in diesem Gebiet niemanden; prüfen Sie das KBS und den Kanal</translation>
  </message>
  <message>
   <source>{file} does not say where it lies. Georeference it, or name its CRS</source>
   <translation>{file} sagt nicht, wo es liegt. Georeferenzieren Sie es, oder nennen Sie sein KBS</translation>
  </message>
  <message>
   <source>{file} names its own CRS, so {crs} has no effect</source>
   <translation>{file} nennt ein eigenes KBS, daher hat {crs} keine Wirkung</translation>
  </message>
  <message>
   <source>{file}: {total} people in {count} cells</source>
   <translation>{file}: {total} Menschen in {count} Zellen</translation>
  </message>
  <message>
   <source>{file}: squares of {side} by {side} cells count as one</source>
   <translation>{file}: Quadrate von {side} mal {side} Zellen zählen als eine</translation>
  </message>
  <message>
   <source>{file}: negative cells count as no data: {count}</source>
   <translation>{file}: Negative Zellen gelten als leer: {count}</translation>
  </message>
  <message>
   <source>{file} was read as people in each cell, {total} in all, but its name tells of a density. Say what its cells hold (--demand-values)</source>
   <translation>{file} wurde als Menschen je Zelle gelesen, zusammen {total}, doch der Name spricht von einer Dichte. Geben Sie an, was die Zellen enthalten (--demand-values)</translation>
  </message>
  <message>
   <source>There is no file {file}</source>
   <translation>Es gibt keine Datei {file}</translation>
  </message>
  <message>
   <source>{file} holds several rasters; unpack the one to use</source>
   <translation>{file} enthält mehrere Raster; entpacken Sie das gewünschte</translation>
  </message>
  <message>
   <source>{file}: the filter {where} is not valid SQL: {cause}</source>
   <translation>{file}: Der Filter {where} ist kein gültiges SQL: {cause}</translation>
  </message>
  <message>
   <source>{file}: no row matches the filter {where}</source>
   <translation>{file}: Keine Zeile erfüllt den Filter {where}</translation>
  </message>
  <message>
   <source>{file}: the filter compares {field} with a number, and counts texts such as "{value}" as greater than any</source>
   <translation>{file}: Der Filter vergleicht {field} mit einer Zahl und wertet Texte wie „{value}“ als größer als jede Zahl</translation>
  </message>
  <message>
   <source>The sample town needs 1 node or more, not {value}</source>
   <translation>Die Beispielstadt braucht mindestens 1 Knoten, nicht {value}</translation>
  </message>
  <message>
   <source>A seed is a whole number from 0 up, not {value}</source>
   <translation>Ein Startwert ist eine ganze Zahl ab 0, nicht {value}</translation>
  </message>
  <message>
   <source>The sample town has no cost {cost}: use length or time</source>
   <translation>Die Beispielstadt hat keine Kosten {cost}: Verwenden Sie length oder time</translation>
  </message>
  <message>
   <source>{file} holds only coordinates; open the .gr file beside it</source>
   <translation>{file} enthält nur Koordinaten; öffnen Sie die .gr-Datei daneben</translation>
  </message>
  <message>
   <source>A network is read from a path, a GeoDataFrame or GeoSeries of lines, or an osmnx graph, not from {kind}</source>
   <translation>Ein Netz wird aus einem Pfad, einem GeoDataFrame oder einer GeoSeries mit Linien oder einem osmnx-Graphen gelesen, nicht aus {kind}</translation>
  </message>
  <message>
   <source>{file} is no sample town; write sample or sample:5000</source>
   <translation>{file} ist keine Beispielstadt; schreiben Sie sample oder sample:5000</translation>
  </message>
  <message>
   <source>{file}: {count} edges have no usable speed limit, and take {speed} km/h</source>
   <translation>{file}: {count} Kanten haben kein brauchbares Tempolimit und erhalten {speed} km/h</translation>
  </message>
  <message>
   <source>{file}: {count} edges have no usable speed limit, and take that of their road class</source>
   <translation>{file}: {count} Kanten haben kein brauchbares Tempolimit und erhalten das ihrer Straßenklasse</translation>
  </message>
  <message>
   <source>Cannot read {file} as a workbook: {cause}</source>
   <translation>{file} lässt sich nicht als Arbeitsmappe lesen: {cause}</translation>
  </message>
  <message>
   <source>{file} has several layers; name one of {layers}</source>
   <translation>{file} hat mehrere Layer; nennen Sie einen von {layers}</translation>
  </message>
  <message>
   <source>{file}: formulas without a saved value were read as blank ({count}): {cells}. Open the workbook in a spreadsheet program, and save it again</source>
   <translation>{file}: Formeln ohne gespeicherten Wert wurden als leer gelesen ({count}): {cells}. Öffnen Sie die Arbeitsmappe in einer Tabellenkalkulation und speichern Sie sie erneut</translation>
  </message>
  <message>
   <source>{file} is not a text file</source>
   <translation>{file} ist keine Textdatei</translation>
  </message>
  <message>
   <source>{file}, row {row}: a quote is never closed</source>
   <translation>{file}, Zeile {row}: Ein Anführungszeichen wird nie geschlossen</translation>
  </message>
  <message>
   <source>{file} has no layer {layer}; its layers are: {layers}</source>
   <translation>{file} hat keinen Layer {layer}; vorhanden sind: {layers}</translation>
  </message>
  <message>
   <source>{file} is empty</source>
   <translation>{file} ist leer</translation>
  </message>
  <message>
   <source>{file}, row {row}: {count} values for {columns} columns. Name every column, and put quotes round values that hold the separator</source>
   <translation>{file}, Zeile {row}: {count} Werte für {columns} Spalten. Benennen Sie jede Spalte und setzen Sie Werte, die das Trennzeichen enthalten, in Anführungszeichen</translation>
  </message>
  <message>
   <source>{file} has two columns named {field}; the later one is read as {other}</source>
   <translation>{file} hat zwei Spalten namens {field}; die spätere wird als {other} gelesen</translation>
  </message>
  <message>
   <source>{file} is not valid {encoding} text; name its encoding, or save it as UTF-8</source>
   <translation>{file} ist kein gültiger Text in {encoding}; nennen Sie die Kodierung oder speichern Sie es als UTF-8</translation>
  </message>
  <message>
   <source>{file} is UTF-8 text only up to line {line}; retype that line, or name its encoding</source>
   <translation>{file} ist nur bis Zeile {line} UTF-8-Text; geben Sie diese Zeile neu ein oder nennen Sie die Kodierung</translation>
  </message>
  <message>
   <source>{file} is not UTF-8 text; name its encoding, such as cp1250, or save it as UTF-8</source>
   <translation>{file} ist kein UTF-8-Text; nennen Sie die Kodierung, etwa cp1250, oder speichern Sie es als UTF-8</translation>
  </message>
  <message>
   <source>{file} is not UTF-8, and was read as Windows-1252. If "{text}" on line {line} is wrong, name its encoding</source>
   <translation>{file} ist kein UTF-8 und wurde als Windows-1252 gelesen. Falls „{text}“ in Zeile {line} falsch ist, nennen Sie die Kodierung</translation>
  </message>
  <message>
   <source>{file} has only the costs length and time, not {cost}</source>
   <translation>{file} hat nur die Kosten length und time, nicht {cost}</translation>
  </message>
  <message>
   <source>{file}, line {line}: more edges than the file promises</source>
   <translation>{file}, Zeile {line}: mehr Kanten, als die Datei ankündigt</translation>
  </message>
  <message>
   <source>{file} lists node {node} twice</source>
   <translation>{file} nennt Knoten {node} doppelt</translation>
  </message>
  <message>
   <source>{file}, line {line}: there is no node {node}</source>
   <translation>{file}, Zeile {line}: Es gibt keinen Knoten {node}</translation>
  </message>
  <message>
   <source>{file} names no CRS, and was read as degrees (WGS 84)</source>
   <translation>{file} nennt kein KBS und wurde in Grad gelesen (WGS 84)</translation>
  </message>
  <message>
   <source>{file} is in an old Office format; save it as .xlsx or .csv</source>
   <translation>{file} hat ein altes Office-Format; speichern Sie die Datei als .xlsx oder .csv</translation>
  </message>
  <message>
   <source>{file} is not in a format that Roadshed reads</source>
   <translation>{file} hat kein Format, das Roadshed liest</translation>
  </message>
  <message>
   <source>{file}, row {row}: not valid GeoJSON; check the feature's type and coordinates</source>
   <translation>{file}, Zeile {row}: kein gültiges GeoJSON; prüfen Sie Typ und Koordinaten des Objekts</translation>
  </message>
  <message>
   <source>Drawing regions</source>
   <translation>Gebiete werden gezeichnet</translation>
  </message>
  <message>
   <source>Drawing service areas</source>
   <translation>Einzugsbereiche werden gezeichnet</translation>
  </message>
  <message>
   <source>The boundary lies too far from the network</source>
   <translation>Die Grenze liegt zu weit vom Netz entfernt</translation>
  </message>
  <message>
   <source>Cells of {size} m would be over {most}; choose larger ones, or a smaller boundary</source>
   <translation>Zellen von {size} m wären mehr als {most}; wählen Sie größere oder eine engere Grenze</translation>
  </message>
  <message>
   <source>Finding separators</source>
   <translation>Separatoren werden gesucht</translation>
  </message>
  <message>
   <source>The metis separators need the package pymetis; use flow instead</source>
   <translation>Die metis-Separatoren brauchen das Paket pymetis; verwenden Sie stattdessen flow</translation>
  </message>
  <message>
   <source>There is no separator strategy {name}; choose auto, {choices}</source>
   <translation>Es gibt keine Separatorstrategie {name}; wählen Sie auto, {choices}</translation>
  </message>
  <message>
   <source>The direction must be to-site or from-site, not {value}</source>
   <translation>Die Richtung muss to-site oder from-site sein, nicht {value}</translation>
  </message>
  <message>
   <source>There is already a site {key}</source>
   <translation>Es gibt schon einen Standort {key}</translation>
  </message>
  <message>
   <source>There is no site {key}</source>
   <translation>Es gibt keinen Standort {key}</translation>
  </message>
  <message>
   <source>A site needs at least one entrance</source>
   <translation>Ein Standort braucht mindestens einen Eingang</translation>
  </message>
  <message>
   <source>{spot} is not on the network</source>
   <translation>{spot} liegt nicht im Netz</translation>
  </message>
  <message>
   <source>The delay of site {key} must be zero or more, not {value}</source>
   <translation>Der Verzug von Standort {key} muss mindestens null sein, nicht {value}</translation>
  </message>
  <message>
   <source>Cannot write to the cache {folder}: {cause}. The temporary folder {other} is used instead</source>
   <translation>In den Cache {folder} kann nicht geschrieben werden: {cause}. Stattdessen wird der temporäre Ordner {other} verwendet</translation>
  </message>
  <message>
   <source>{file} is not a Roadshed network file</source>
   <translation>{file} ist keine Roadshed-Netzdatei</translation>
  </message>
  <message>
   <source>{file} is cut short; copy or build it again</source>
   <translation>{file} ist unvollständig; kopieren Sie es erneut oder bauen Sie es neu auf</translation>
  </message>
  <message>
   <source>{file} is damaged; copy or build it again</source>
   <translation>{file} ist beschädigt; kopieren Sie es erneut oder bauen Sie es neu auf</translation>
  </message>
  <message>
   <source>An index with closed roads cannot be saved; save the original</source>
   <translation>Ein Index mit gesperrten Straßen lässt sich nicht speichern; speichern Sie das Original</translation>
  </message>
  <message>
   <source>There is no option {option}</source>
   <translation>Es gibt keine Option {option}</translation>
  </message>
  <message>
   <source>Closures that lie on no road of this network close nothing: {count}</source>
   <translation>Sperrungen auf keiner Straße dieses Netzes sperren nichts: {count}</translation>
  </message>
  <message>
   <source>{file} was not built with {option} {value}; build it again from its source</source>
   <translation>{file} wurde nicht mit {option} {value} aufgebaut; bauen Sie es aus seiner Quelle neu auf</translation>
  </message>
  <message>
   <source>Compiling the engine</source>
   <translation>Engine wird kompiliert</translation>
  </message>
  <message>
   <source>Finding the closest pair</source>
   <translation>Nächstes Paar wird gesucht</translation>
  </message>
  <message>
   <source>{file}: no route joins two such sites, so there is no pair</source>
   <translation>{file}: Keine Route verbindet zwei solche Standorte, also gibt es kein Paar</translation>
  </message>
  <message>
   <source>{file}: rows without a geometry count as unreachable: {count}</source>
   <translation>{file}: Zeilen ohne Geometrie zählen als unerreichbar: {count}</translation>
  </message>
  <message>
   <source>The demand was placed on another network; choose its layer again</source>
   <translation>Die Nachfrage wurde auf einem anderen Netz platziert; wählen Sie ihren Layer erneut</translation>
  </message>
  <message>
   <source>The demand has changed since it was sorted into zones</source>
   <translation>Die Nachfrage hat sich geändert, seit sie den Zonen zugeordnet wurde</translation>
  </message>
  <message>
   <source>The engine ran out of memory</source>
   <translation>Der Engine ist der Speicher ausgegangen</translation>
  </message>
  <message>
   <source>The engine failed: {cause}</source>
   <translation>Die Engine ist fehlgeschlagen: {cause}</translation>
  </message>
  <message>
   <source>Take the trips' ends from their lines or from fields, not both</source>
   <translation>Entnehmen Sie Start und Ziel der Fahrten ihren Linien oder Feldern, nicht beidem</translation>
  </message>
  <message>
   <source>Give both places, or neither</source>
   <translation>Geben Sie beide Orte an oder keinen</translation>
  </message>
  <message>
   <source>Give either the sites or a number of districts</source>
   <translation>Geben Sie entweder die Standorte oder eine Anzahl von Bezirken an</translation>
  </message>
  <message>
   <source>Give a plan in one way only: as a file, a field or polygons</source>
   <translation>Geben Sie einen Plan nur auf eine Weise an: als Datei, Feld oder Polygone</translation>
  </message>
  <message>
   <source>A price of moving needs a plan in force</source>
   <translation>Ein Preis für Wechsel braucht einen geltenden Plan</translation>
  </message>
  <message>
   <source>A stable plan cannot keep locked units; use the method balanced</source>
   <translation>Ein stabiler Plan kann keine Einheiten fixieren; verwenden Sie die Methode balanced</translation>
  </message>
  <message>
   <source>A stable plan has no price of moving; use the method balanced</source>
   <translation>Ein stabiler Plan kennt keinen Preis für Wechsel; verwenden Sie die Methode balanced</translation>
  </message>
  <message>
   <source>A share to cover needs the model cover</source>
   <translation>Ein abzudeckender Anteil braucht das Modell cover</translation>
  </message>
  <message>
   <source>A query needs both a start and an end</source>
   <translation>Eine Abfrage braucht Start und Ziel</translation>
  </message>
  <message>
   <source>Ask for one label or for each label, not both</source>
   <translation>Fragen Sie nach einer Kategorie oder nach jeder, nicht nach beidem</translation>
  </message>
  <message>
   <source>Ask for several sites (k) or for the staff needed, not both</source>
   <translation>Fragen Sie nach mehreren Standorten (k) oder nach den nötigen Kräften, nicht nach beidem</translation>
  </message>
  <message>
   <source>Sum up by a field of the demand or by a layer of zones, not both</source>
   <translation>Fassen Sie nach einem Feld der Nachfrage oder nach einem Zonenlayer zusammen, nicht nach beidem</translation>
  </message>
  <message>
   <source>Cover by zone and the loss of each site need demand</source>
   <translation>Die Abdeckung je Zone und der Ausfall jedes Standorts brauchen eine Nachfrage</translation>
  </message>
  <message>
   <source>Ask for a run order or for the staff needed, not both</source>
   <translation>Fragen Sie nach einer Ausrückfolge oder nach den nötigen Kräften, nicht nach beidem</translation>
  </message>
  <message>
   <source>Cover by zone and the loss of each site need one limit for all, not a limit field</source>
   <translation>Die Abdeckung je Zone und der Ausfall jedes Standorts brauchen einen Grenzwert für alle, kein Grenzwertfeld</translation>
  </message>
  <message>
   <source>Areas for the staff needed can only be split or dissolved</source>
   <translation>Gebiete für die nötigen Kräfte können nur aufgeteilt oder verschmolzen sein</translation>
  </message>
  <message>
   <source>The breaks must be 1 to {most} costs above zero, not {value}</source>
   <translation>Die Grenzen müssen 1 bis {most} Kosten über null sein, nicht {value}</translation>
  </message>
  <message>
   <source>The option {option} must be one of {choices}, not {value}</source>
   <translation>Die Option {option} muss eines von {choices} sein, nicht {value}</translation>
  </message>
  <message>
   <source>The option {option} must be zero or more, not {value}</source>
   <translation>Die Option {option} muss mindestens null sein, nicht {value}</translation>
  </message>
  <message>
   <source>The option {option} must be a number above zero, not {value}</source>
   <translation>Die Option {option} muss eine Zahl über null sein, nicht {value}</translation>
  </message>
  <message>
   <source>There are {starts} starts but {ends} ends; each start needs one end</source>
   <translation>Es gibt {starts} Starts, aber {ends} Ziele; jeder Start braucht ein Ziel</translation>
  </message>
  <message>
   <source>The default speed was read in km/h. For another unit, write it like 30 mph</source>
   <translation>Die Standardgeschwindigkeit wurde in km/h gelesen. Für eine andere Einheit schreiben Sie etwa 30 mph</translation>
  </message>
  <message>
   <source>The option {option} has no effect on this kind of source</source>
   <translation>Die Option {option} hat bei dieser Art von Quelle keine Wirkung</translation>
  </message>
  <message>
   <source>The option {option} has no effect with cost {value}, except on the times of both-costs. To go by time, use the cost time</source>
   <translation>Die Option {option} hat mit den Kosten {value} keine Wirkung, außer auf die Zeiten von both-costs. Um nach Zeit zu rechnen, wählen Sie die Kosten time</translation>
  </message>
  <message>
   <source>The option {option} has no effect without {other}</source>
   <translation>Die Option {option} hat ohne {other} keine Wirkung</translation>
  </message>
  <message>
   <source>The option {option} has no effect with {other} {value}</source>
   <translation>Die Option {option} hat mit {other} {value} keine Wirkung</translation>
  </message>
  <message>
   <source>The option {option} has no effect with {other}</source>
   <translation>Die Option {option} hat mit {other} keine Wirkung</translation>
  </message>
  <message>
   <source>The option {option} cannot be {value}. Write a number, with or without one of the units {units}</source>
   <translation>Die Option {option} kann nicht {value} sein. Schreiben Sie eine Zahl, mit oder ohne eine der Einheiten {units}</translation>
  </message>
  <message>
   <source>The option {option} is required</source>
   <translation>Die Option {option} ist erforderlich</translation>
  </message>
  <message>
   <source>The option {option} cannot be {value}</source>
   <translation>Die Option {option} kann nicht {value} sein</translation>
  </message>
  <message>
   <source>The option {option} must be {least} or more, not {value}</source>
   <translation>Die Option {option} muss mindestens {least} sein, nicht {value}</translation>
  </message>
  <message>
   <source>The option {option} must be {most} or less, not {value}</source>
   <translation>Die Option {option} darf höchstens {most} sein, nicht {value}</translation>
  </message>
  <message>
   <source>Write each closed road as three numbers: longitude latitude bearing</source>
   <translation>Schreiben Sie jede gesperrte Straße als drei Zahlen: Länge Breite Richtungswinkel</translation>
  </message>
  <message>
   <source>Cannot write {file}: that would replace the input {input}. Name another output</source>
   <translation>{file} kann nicht geschrieben werden: Das würde die Eingabe {input} ersetzen. Geben Sie eine andere Ausgabe an</translation>
  </message>
  <message>
   <source>The outputs {file} and {other} would share a file; give each its own</source>
   <translation>Die Ausgaben {file} und {other} würden sich eine Datei teilen; geben Sie jeder eine eigene</translation>
  </message>
  <message>
   <source>The speed factor must be from {least} to {most}, not {value}</source>
   <translation>Der Geschwindigkeitsfaktor muss zwischen {least} und {most} liegen, nicht bei {value}</translation>
  </message>
  <message>
   <source>Take levels either from a field or from Z</source>
   <translation>Nehmen Sie die Ebenen entweder aus einem Feld oder aus Z</translation>
  </message>
  <message>
   <source>The default speed must be above 0 km/h, not {value}</source>
   <translation>Die Standardgeschwindigkeit muss über 0 km/h liegen, nicht bei {value}</translation>
  </message>
  <message>
   <source>The tolerance must be from 0 to {limit} metres, not {value}</source>
   <translation>Die Toleranz muss zwischen 0 und {limit} Metern liegen, nicht bei {value}</translation>
  </message>
  <message>
   <source>Values for forward, backward or both need a direction field</source>
   <translation>Werte für vorwärts, rückwärts oder beide brauchen ein Richtungsfeld</translation>
  </message>
  <message>
   <source>The value {value} is given for two directions</source>
   <translation>Der Wert {value} ist für zwei Richtungen angegeben</translation>
  </message>
  <message>
   <source>Name both the x field and the y field, or neither</source>
   <translation>Nennen Sie das x- und das y-Feld, oder keines von beiden</translation>
  </message>
  <message>
   <source>There is no encoding named {name}</source>
   <translation>Es gibt keine Kodierung namens {name}</translation>
  </message>
  <message>
   <source>Give one area to download: a place name, a box or a polygon</source>
   <translation>Geben Sie ein Gebiet zum Herunterladen an: einen Ortsnamen, ein Rechteck oder ein Polygon</translation>
  </message>
  <message>
   <source>A box is four numbers: west, south, east, north</source>
   <translation>Ein Rechteck besteht aus vier Zahlen: West, Süd, Ost, Nord</translation>
  </message>
  <message>
   <source>{amount} is not a length, and a length such as 800 m or 1.5 mi is needed</source>
   <translation>{amount} ist keine Länge; nötig ist eine Länge wie 800 m oder 1.5 mi</translation>
  </message>
  <message>
   <source>{amount} is not a time, and a time such as 90 s or 4 min is needed</source>
   <translation>{amount} ist keine Zeit; nötig ist eine Zeit wie 90 s oder 4 min</translation>
  </message>
  <message>
   <source>{amount} is not a speed, and a speed such as 50 km/h or 30 mph is needed</source>
   <translation>{amount} ist keine Geschwindigkeit; nötig ist eine Geschwindigkeit wie 50 km/h oder 30 mph</translation>
  </message>
  <message>
   <source>{amount} cannot be converted, as the network's costs have no known unit. Give a bare number, or name the unit of the cost field</source>
   <translation>{amount} lässt sich nicht umrechnen, da die Kosten des Netzes keine bekannte Einheit haben. Geben Sie eine bloße Zahl an, oder nennen Sie die Einheit des Kostenfelds</translation>
  </message>
  <message>
   <source>{value} is not a number, or a number with a unit such as 4 min, 1.5 mi or 30 mph</source>
   <translation>{value} ist weder eine Zahl noch eine Zahl mit Einheit wie 4 min, 1.5 mi oder 30 mph</translation>
  </message>
  <message>
   <source>The breaks must be numbers, such as 300, 600, 900 or 4, 8 min, not {value}</source>
   <translation>Die Grenzen müssen Zahlen sein, etwa 300, 600, 900 oder 4, 8 min, nicht {value}</translation>
  </message>
  <message>
   <source>The commas in {value} can be read in two ways. Put a space after each comma that parts two amounts, and write numbers like 1500 or 1.5</source>
   <translation>Die Kommas in {value} lassen sich auf zwei Arten lesen. Setzen Sie ein Leerzeichen hinter jedes Komma, das zwei Werte trennt, und schreiben Sie Zahlen wie 1500 oder 1.5</translation>
  </message>
  <message>
   <source>{value} can be read in two ways. Write {whole} or {fraction}</source>
   <translation>{value} lässt sich auf zwei Arten lesen. Schreiben Sie {whole} oder {fraction}</translation>
  </message>
  <message>
   <source>{value} is not a number</source>
   <translation>{value} ist keine Zahl</translation>
  </message>
  <message>
   <source>Analysis</source>
   <translation>Analyse</translation>
  </message>
  <message>
   <source>Research</source>
   <translation>Forschung</translation>
  </message>
  <message>
   <source>Build network</source>
   <translation>Netz aufbauen</translation>
  </message>
  <message>
   <source>graph, import, download, OpenStreetMap, OSM</source>
   <translation>Graph, Import, herunterladen, OpenStreetMap, OSM</translation>
  </message>
  <message>
   <source>Builds a network file that the other algorithms and the panel open at once.</source>
   <translation>Baut eine Netzdatei auf, die die anderen Algorithmen und das Bedienfeld sofort öffnen.</translation>
  </message>
  <message>
   <source>To download from OpenStreetMap, give a place name, an extent or polygons. In QGIS, the servers and the travel profiles are those of Roadshed's settings. Schools, stations and other amenities of OpenStreetMap data can be saved as sites.</source>
   <translation>Geben Sie für einen Download von OpenStreetMap einen Ortsnamen, eine Ausdehnung oder Polygone an. In QGIS sind Server und Reiseprofile die aus den Roadshed-Einstellungen. Schulen, Wachen und andere Einrichtungen aus OpenStreetMap lassen sich als Standorte speichern.</translation>
  </message>
  <message>
   <source>Who travels</source>
   <translation>Wer unterwegs ist</translation>
  </message>
  <message>
   <source>Emergency vehicle</source>
   <translation>Einsatzfahrzeug</translation>
  </message>
  <message>
   <source>What to minimise</source>
   <translation>Was minimiert wird</translation>
  </message>
  <message>
   <source>It is length, time, or a numeric field.</source>
   <translation>Möglich sind length, time oder ein numerisches Feld.</translation>
  </message>
  <message>
   <source>Unit of the cost field</source>
   <translation>Einheit des Kostenfelds</translation>
  </message>
  <message>
   <source>If not given, costs stay in the field's own unit.</source>
   <translation>Ohne Angabe bleiben die Kosten in der eigenen Einheit des Felds.</translation>
  </message>
  <message>
   <source>Not given</source>
   <translation>Nicht angegeben</translation>
  </message>
  <message>
   <source>kilometres</source>
   <translation>Kilometer</translation>
  </message>
  <message>
   <source>yards</source>
   <translation>Yards</translation>
  </message>
  <message>
   <source>miles</source>
   <translation>Meilen</translation>
  </message>
  <message>
   <source>hours</source>
   <translation>Stunden</translation>
  </message>
  <message>
   <source>milliseconds</source>
   <translation>Millisekunden</translation>
  </message>
  <message>
   <source>Backward cost field</source>
   <translation>Feld der Kosten rückwärts</translation>
  </message>
  <message>
   <source>The cost against the drawn direction. A negative cost then bars its direction.</source>
   <translation>Die Kosten gegen die Zeichenrichtung. Negative Kosten sperren dann ihre Richtung.</translation>
  </message>
  <message>
   <source>Travel profile</source>
   <translation>Reiseprofil</translation>
  </message>
  <message>
   <source>An edited profile for OpenStreetMap data.</source>
   <translation>Ein bearbeitetes Profil für OpenStreetMap-Daten.</translation>
  </message>
  <message>
   <source>Speed field</source>
   <translation>Geschwindigkeitsfeld</translation>
  </message>
  <message>
   <source>Unit of the speed field</source>
   <translation>Einheit des Geschwindigkeitsfelds</translation>
  </message>
  <message>
   <source>mph</source>
   <translation>mph</translation>
  </message>
  <message>
   <source>m/s</source>
   <translation>m/s</translation>
  </message>
  <message>
   <source>knots</source>
   <translation>Knoten</translation>
  </message>
  <message>
   <source>Default speed</source>
   <translation>Standardgeschwindigkeit</translation>
  </message>
  <message>
   <source>If not set, 50 km/h for a road layer.</source>
   <translation>Ohne Angabe 50 km/h bei einem Straßenlayer.</translation>
  </message>
  <message>
   <source>Value for forward direction</source>
   <translation>Wert für vorwärts</translation>
  </message>
  <message>
   <source>Commas separate several. If no direction has any, yes, -1, no and the like apply.</source>
   <translation>Mehrere Werte werden durch Kommas getrennt. Hat keine Richtung einen Wert, gelten yes, -1, no und Ähnliches.</translation>
  </message>
  <message>
   <source>Value for backward direction</source>
   <translation>Wert für rückwärts</translation>
  </message>
  <message>
   <source>Value for both directions</source>
   <translation>Wert für beide Richtungen</translation>
  </message>
  <message>
   <source>Default direction</source>
   <translation>Standardrichtung</translation>
  </message>
  <message>
   <source>Forward direction</source>
   <translation>Vorwärts</translation>
  </message>
  <message>
   <source>Backward direction</source>
   <translation>Rückwärts</translation>
  </message>
  <message>
   <source>Both directions</source>
   <translation>Beide Richtungen</translation>
  </message>
  <message>
   <source>Level field, for bridges and tunnels</source>
   <translation>Ebenenfeld, für Brücken und Tunnel</translation>
  </message>
  <message>
   <source>Two fields, FROM,TO, give each end a level.</source>
   <translation>Zwei Felder, VON,NACH, geben jedem Ende eine Ebene.</translation>
  </message>
  <message>
   <source>Topology tolerance</source>
   <translation>Topologietoleranz</translation>
  </message>
  <message>
   <source>Line ends this near to another line are joined to it.</source>
   <translation>Linienenden, die so nah an einer anderen Linie liegen, werden mit ihr verbunden.</translation>
  </message>
  <message>
   <source>Field that marks roads which places should not join</source>
   <translation>Feld, das Straßen kennzeichnet, an die Orte nicht angebunden werden sollen</translation>
  </message>
  <message>
   <source>Any value but 0, no, false or a blank marks a road.</source>
   <translation>Jeder Wert außer 0, no, false oder leer kennzeichnet eine Straße.</translation>
  </message>
  <message>
   <source>Road name field</source>
   <translation>Feld des Straßennamens</translation>
  </message>
  <message>
   <source>If not set, a field with a usual name is used. Write none for no field.</source>
   <translation>Ohne Angabe wird ein Feld mit üblichem Namen verwendet. Schreiben Sie none für kein Feld.</translation>
  </message>
  <message>
   <source>Road class field</source>
   <translation>Feld der Straßenklasse</translation>
  </message>
  <message>
   <source>Read only the roads where</source>
   <translation>Nur die Straßen lesen, für die gilt</translation>
  </message>
  <message>
   <source>A condition in SQL, such as fclass &lt;&gt; 'steps'.</source>
   <translation>Eine Bedingung in SQL, etwa fclass &lt;&gt; 'steps'.</translation>
  </message>
  <message>
   <source>Layer to read from a network file that has several</source>
   <translation>Zu lesender Layer einer Netzdatei mit mehreren Layern</translation>
  </message>
  <message>
   <source>CRS of roads that name none</source>
   <translation>KBS von Straßen, die keines angeben</translation>
  </message>
  <message>
   <source>Such as EPSG:25832.</source>
   <translation>Zum Beispiel EPSG:25832.</translation>
  </message>
  <message>
   <source>Field that identifies roads in results</source>
   <translation>Feld, das Straßen in Ergebnissen kennzeichnet</translation>
  </message>
  <message>
   <source>Speed factor</source>
   <translation>Geschwindigkeitsfaktor</translation>
  </message>
  <message>
   <source>It scales all speeds: at 0.5, in rush hour or snow, roads take twice as long.</source>
   <translation>Er skaliert alle Geschwindigkeiten: Bei 0,5, etwa im Berufsverkehr oder bei Schnee, dauert jede Straße doppelt so lange.</translation>
  </message>
  <message>
   <source>Separator strategy</source>
   <translation>Separatorstrategie</translation>
  </message>
  <message>
   <source>It changes speed, never answers.</source>
   <translation>Sie ändert die Geschwindigkeit, nie die Antworten.</translation>
  </message>
  <message>
   <source>metis: multilevel</source>
   <translation>metis: mehrstufig</translation>
  </message>
  <message>
   <source>flow: inertial flow</source>
   <translation>flow: Inertial Flow</translation>
  </message>
  <message>
   <source>median: lines</source>
   <translation>median: Geraden</translation>
  </message>
  <message>
   <source>ring: doubled balls</source>
   <translation>ring: verdoppelte Kugeln</translation>
  </message>
  <message>
   <source>sphere: circles</source>
   <translation>sphere: Kreise</translation>
  </message>
  <message>
   <source>Download: place name</source>
   <translation>Download: Ortsname</translation>
  </message>
  <message>
   <source>Download: extent</source>
   <translation>Download: Ausdehnung</translation>
  </message>
  <message>
   <source>Download: polygons</source>
   <translation>Download: Polygone</translation>
  </message>
  <message>
   <source>Store distances to separator nodes, for bulk queries</source>
   <translation>Entfernungen zu Separatorknoten für Massenabfragen speichern</translation>
  </message>
  <message>
   <source>Download: address of Overpass</source>
   <translation>Download: Adresse von Overpass</translation>
  </message>
  <message>
   <source>Download: address of Nominatim</source>
   <translation>Download: Adresse von Nominatim</translation>
  </message>
  <message>
   <source>Address of a Dask scheduler to run on</source>
   <translation>Adresse eines Dask-Schedulers für die Berechnung</translation>
  </message>
  <message>
   <source>The result is then a folder of Parquet parts, which all machines must share.</source>
   <translation>Das Ergebnis ist dann ein Ordner mit Parquet-Teilen, den alle Rechner gemeinsam nutzen müssen.</translation>
  </message>
  <message>
   <source>Roadshed networks (*.roadshed)</source>
   <translation>Roadshed-Netze (*.roadshed)</translation>
  </message>
  <message>
   <source>Amenities</source>
   <translation>Einrichtungen</translation>
  </message>
  <message>
   <source>Diagnose network</source>
   <translation>Netz diagnostizieren</translation>
  </message>
  <message>
   <source>topology, connectivity, islands, gaps, dangles</source>
   <translation>Topologie, Zusammenhang, Inseln, Lücken, lose Enden</translation>
  </message>
  <message>
   <source>Lists the faults that leave places without a route, each as a point.</source>
   <translation>Listet die Fehler, die Orte ohne Route lassen, jeweils als Punkt.</translation>
  </message>
  <message>
   <source>An island is cut off from the largest part. A one_way_trap has no round trip to the rest. A near_miss is a dead end within 2 m of another road: raise the tolerance. At a bare_crossing, roads of one level cross without a junction. A defaulted_speed is a road without a usable speed.</source>
   <translation>island ist vom größten Teil abgeschnitten. one_way_trap hat keinen Hin- und Rückweg zum Rest. near_miss ist eine Sackgasse bis 2 m vor einer anderen Straße: Erhöhen Sie die Toleranz. Bei bare_crossing kreuzen sich Straßen einer Ebene ohne Knoten. defaulted_speed ist eine Straße ohne brauchbare Geschwindigkeit.</translation>
  </message>
  <message>
   <source>Findings</source>
   <translation>Befunde</translation>
  </message>
  <message>
   <source>Components</source>
   <translation>Komponenten</translation>
  </message>
  <message>
   <source>Islands</source>
   <translation>Inseln</translation>
  </message>
  <message>
   <source>One-way traps</source>
   <translation>Einbahnfallen</translation>
  </message>
  <message>
   <source>Near misses</source>
   <translation>Knappe Lücken</translation>
  </message>
  <message>
   <source>Bare crossings</source>
   <translation>Kreuzungen ohne Knoten</translation>
  </message>
  <message>
   <source>Roads with the default speed</source>
   <translation>Straßen mit Standardgeschwindigkeit</translation>
  </message>
  <message>
   <source>snapping, connectors, access, off-road distance</source>
   <translation>Einrasten, Anbindung, Zugang, Abstand zur Straße</translation>
  </message>
  <message>
   <source>Draws a line from each point to the spot where it joins the network.</source>
   <translation>Zeichnet von jedem Punkt eine Linie zu seinem Anschluss an das Netz.</translation>
  </message>
  <message>
   <source>Every analysis joins points at these spots. A long leg, or one that crosses a river or a motorway, often explains a surprising cost.</source>
   <translation>Jede Analyse schließt Punkte an diesen Stellen an. Ein langer Zuweg, oder einer über einen Fluss oder eine Autobahn, erklärt oft überraschende Kosten.</translation>
  </message>
  <message>
   <source>Closed roads (longitude latitude bearing; ...)</source>
   <translation>Gesperrte Straßen (Länge Breite Richtungswinkel; ...)</translation>
  </message>
  <message>
   <source>Each is a place on the road, and the road's bearing there in degrees.</source>
   <translation>Jede Angabe ist ein Ort auf der Straße und deren Richtung dort in Grad.</translation>
  </message>
  <message>
   <source>Points</source>
   <translation>Punkte</translation>
  </message>
  <message>
   <source>A vector layer, a CSV file or a workbook, in any CRS.</source>
   <translation>Ein Vektorlayer, eine CSV-Datei oder eine Arbeitsmappe, in beliebigem KBS.</translation>
  </message>
  <message>
   <source>{layer}: id field</source>
   <translation>{layer}: ID-Feld</translation>
  </message>
  <message>
   <source>If not set, a field named {name} is used if there is one. Write none for no field.</source>
   <translation>Ohne Angabe wird ein Feld namens {name} verwendet, falls es eines gibt. none steht für kein Feld.</translation>
  </message>
  <message>
   <source>{layer}: x or longitude field</source>
   <translation>{layer}: Feld für x oder Länge</translation>
  </message>
  <message>
   <source>{layer}: y or latitude field</source>
   <translation>{layer}: Feld für y oder Breite</translation>
  </message>
  <message>
   <source>{layer}: CRS of x and y, if not degrees</source>
   <translation>{layer}: KBS von x und y, falls nicht Grad</translation>
  </message>
  <message>
   <source>{layer}: read only the rows where</source>
   <translation>{layer}: nur Zeilen lesen, für die gilt</translation>
  </message>
  <message>
   <source>A condition in SQL, such as type = 'fire' AND staff &gt; 2.</source>
   <translation>Eine Bedingung in SQL, etwa type = 'fire' AND staff &gt; 2.</translation>
  </message>
  <message>
   <source>{layer}: layer or worksheet</source>
   <translation>{layer}: Layer oder Arbeitsblatt</translation>
  </message>
  <message>
   <source>{layer}: code page, if not Unicode</source>
   <translation>{layer}: Codepage, falls nicht Unicode</translation>
  </message>
  <message>
   <source>Count the way between point and road</source>
   <translation>Den Weg zwischen Punkt und Straße mitzählen</translation>
  </message>
  <message>
   <source>Greatest distance from a point to a road</source>
   <translation>Größter Abstand eines Punkts zur Straße</translation>
  </message>
  <message>
   <source>Points farther from every road are kept, with the status too_far. If not set, it is 20 km. For no limit, give inf, or in Processing 99999999.</source>
   <translation>Punkte, die weiter von jeder Straße entfernt liegen, bleiben mit dem Status too_far erhalten. Ohne Angabe gelten 20 km. Für keine Grenze geben Sie inf an, in der Verarbeitung 99999999.</translation>
  </message>
  <message>
   <source>Let points join motorways, ramps, tunnels, ferries and bridges like any road</source>
   <translation>Punkte auch an Autobahnen, Rampen, Tunnel, Fähren und Brücken anbinden</translation>
  </message>
  <message>
   <source>Otherwise a point that is not right on one joins an ordinary road, if that is at most 1 km farther.</source>
   <translation>Sonst wird ein Punkt, der nicht genau darauf liegt, an eine gewöhnliche Straße angebunden, wenn diese höchstens 1 km weiter entfernt ist.</translation>
  </message>
  <message>
   <source>Use fields named id, label, delay and capacity where no field is chosen</source>
   <translation>Felder namens id, label, delay und capacity verwenden, wo kein Feld gewählt ist</translation>
  </message>
  <message>
   <source>Calibrate travel times</source>
   <translation>Fahrzeiten kalibrieren</translation>
  </message>
  <message>
   <source>speeds, observed trips, GPS, AVL, validation, travel time</source>
   <translation>Geschwindigkeiten, beobachtete Fahrten, GPS, AVL, Validierung, Reisezeit</translation>
  </message>
  <message>
   <source>Fits a travel profile to observed trips, such as a dispatch log or a fleet's GPS.</source>
   <translation>Passt ein Reiseprofil an beobachtete Fahrten an, etwa aus einem Einsatzprotokoll oder dem GPS einer Flotte.</translation>
  </message>
  <message>
   <source>It fits the speed of each road class, the delay at a signal and the time to start, and routes the trips again as these change. Outliers count for little. A fifth of the trips is held out of the fit, and the errors are measured on those.</source>
   <translation>Angepasst werden die Geschwindigkeit jeder Straßenklasse, die Wartezeit an einer Ampel und die Zeit bis zum Fahrtbeginn; dabei werden die Routen immer wieder neu berechnet. Ausreißer zählen wenig. Ein Fünftel der Fahrten wird zurückgehalten, und an ihnen werden die Fehler gemessen.</translation>
  </message>
  <message>
   <source>The network must be an OpenStreetMap file. Give the result as the travel profile of any other analysis.</source>
   <translation>Das Netz muss eine OpenStreetMap-Datei sein. Geben Sie das Ergebnis in jeder anderen Analyse als Reiseprofil an.</translation>
  </message>
  <message>
   <source>Trips: x or longitude of the start</source>
   <translation>Fahrten: x oder Längengrad des Starts</translation>
  </message>
  <message>
   <source>If not set, lon0.</source>
   <translation>Ohne Angabe lon0.</translation>
  </message>
  <message>
   <source>Trips: y or latitude of the start</source>
   <translation>Fahrten: y oder Breitengrad des Starts</translation>
  </message>
  <message>
   <source>If not set, lat0.</source>
   <translation>Ohne Angabe lat0.</translation>
  </message>
  <message>
   <source>Trips: x or longitude of the end</source>
   <translation>Fahrten: x oder Längengrad des Ziels</translation>
  </message>
  <message>
   <source>If not set, lon1.</source>
   <translation>Ohne Angabe lon1.</translation>
  </message>
  <message>
   <source>Trips: y or latitude of the end</source>
   <translation>Fahrten: y oder Breitengrad des Ziels</translation>
  </message>
  <message>
   <source>If not set, lat1.</source>
   <translation>Ohne Angabe lat1.</translation>
  </message>
  <message>
   <source>Trips: duration field</source>
   <translation>Fahrten: Feld der Dauer</translation>
  </message>
  <message>
   <source>If not set, the field named seconds is used.</source>
   <translation>Ohne Angabe wird das Feld seconds verwendet.</translation>
  </message>
  <message>
   <source>Trips: unit of the duration field</source>
   <translation>Fahrten: Einheit des Felds der Dauer</translation>
  </message>
  <message>
   <source>Trips that start or end farther from every road are left out. If not set, it is 500 m.</source>
   <translation>Fahrten, die weiter von jeder Straße beginnen oder enden, bleiben unberücksichtigt. Ohne Angabe gelten 500 m.</translation>
  </message>
  <message>
   <source>Take each trip's start and end from its line</source>
   <translation>Start und Ziel jeder Fahrt ihrer Linie entnehmen</translation>
  </message>
  <message>
   <source>Calibrated profile</source>
   <translation>Kalibriertes Profil</translation>
  </message>
  <message>
   <source>Observed and modelled times</source>
   <translation>Beobachtete und modellierte Zeiten</translation>
  </message>
  <message>
   <source>Plot of observed against modelled times</source>
   <translation>Diagramm der beobachteten und modellierten Zeiten</translation>
  </message>
  <message>
   <source>SVG (*.svg)</source>
   <translation>SVG (*.svg)</translation>
  </message>
  <message>
   <source>Median relative error on held-out trips, before</source>
   <translation>Median des relativen Fehlers zurückgehaltener Fahrten, vorher</translation>
  </message>
  <message>
   <source>Median relative error on held-out trips, after</source>
   <translation>Median des relativen Fehlers zurückgehaltener Fahrten, nachher</translation>
  </message>
  <message>
   <source>Trips fitted</source>
   <translation>Angepasste Fahrten</translation>
  </message>
  <message>
   <source>Trips held out</source>
   <translation>Zurückgehaltene Fahrten</translation>
  </message>
  <message>
   <source>Trips that could not be used</source>
   <translation>Unbrauchbare Fahrten</translation>
  </message>
  <message>
   <source>Seconds at a signal</source>
   <translation>Sekunden an einer Ampel</translation>
  </message>
  <message>
   <source>Seconds to start a trip</source>
   <translation>Sekunden bis zum Fahrtbeginn</translation>
  </message>
  <message>
   <source>closest facility, drive time, travel time, shortest path, route</source>
   <translation>nächste Einrichtung, Fahrzeit, Reisezeit, kürzester Weg, Route</translation>
  </message>
  <message>
   <source>Finds the nearest sites of each demand point, by road.</source>
   <translation>Findet für jeden Nachfragepunkt die auf der Straße nächsten Standorte.</translation>
  </message>
  <message>
   <source>The column total_cost adds up the way to the road, the route along the roads, the way to the site and the site's delay. A point that no site serves keeps its row, and its status says why. The demand's own fields are copied into the result.</source>
   <translation>Die Spalte total_cost ist die Summe aus dem Weg zur Straße, der Route auf den Straßen, dem Weg zum Standort und dem Verzug des Standorts. Ein Punkt, den kein Standort versorgt, behält seine Zeile; sein Status nennt den Grund. Die Felder der Nachfrage werden in das Ergebnis übernommen.</translation>
  </message>
  <message>
   <source>{layer}: label (category) field</source>
   <translation>{layer}: Feld der Kategorie</translation>
  </message>
  <message>
   <source>{layer}: delay field</source>
   <translation>{layer}: Verzugsfeld</translation>
  </message>
  <message>
   <source>{layer}: unit of the delay field</source>
   <translation>{layer}: Einheit des Verzögerungsfelds</translation>
  </message>
  <message>
   <source>Sites: staff field</source>
   <translation>Standorte: Feld der Kräfte</translation>
  </message>
  <message>
   <source>A blank counts 1, and a site with 0 never comes.</source>
   <translation>Ein leeres Feld zählt 1, und ein Standort mit 0 kommt nie.</translation>
  </message>
  <message>
   <source>Demand raster: what a cell holds</source>
   <translation>Nachfrageraster: Inhalt einer Zelle</translation>
  </message>
  <message>
   <source>The demand may be a GeoTIFF in any CRS. If this is not set, its cells are counts.</source>
   <translation>Die Nachfrage darf ein GeoTIFF in jedem KBS sein. Ohne Angabe sind seine Zellen Anzahlen.</translation>
  </message>
  <message>
   <source>Not set</source>
   <translation>Nicht gesetzt</translation>
  </message>
  <message>
   <source>People in the cell</source>
   <translation>Menschen in der Zelle</translation>
  </message>
  <message>
   <source>People per square kilometre</source>
   <translation>Menschen je Quadratkilometer</translation>
  </message>
  <message>
   <source>People per hectare</source>
   <translation>Menschen je Hektar</translation>
  </message>
  <message>
   <source>People per square metre</source>
   <translation>Menschen je Quadratmeter</translation>
  </message>
  <message>
   <source>People per square mile</source>
   <translation>Menschen je Quadratmeile</translation>
  </message>
  <message>
   <source>Demand raster: band</source>
   <translation>Nachfrageraster: Kanal</translation>
  </message>
  <message>
   <source>Closed or slowed areas</source>
   <translation>Gesperrte oder verlangsamte Gebiete</translation>
  </message>
  <message>
   <source>Points, lines or polygons. Nothing passes them, and what they cover is out of reach.</source>
   <translation>Punkte, Linien oder Polygone. Nichts kommt hindurch, und was sie bedecken, ist unerreichbar.</translation>
  </message>
  <message>
   <source>Closed areas: factor field</source>
   <translation>Gesperrte Gebiete: Faktorfeld</translation>
  </message>
  <message>
   <source>A row with a factor multiplies the cost of the roads that it touches. One with a blank closes them.</source>
   <translation>Eine Zeile mit Faktor multipliziert die Kosten der Straßen, die sie berührt. Eine ohne sperrt sie.</translation>
  </message>
  <message>
   <source>Number of sites for each point</source>
   <translation>Anzahl der Standorte je Punkt</translation>
  </message>
  <message>
   <source>Use only the sites with this label (category)</source>
   <translation>Nur die Standorte dieser Kategorie verwenden</translation>
  </message>
  <message>
   <source>Answer for each label by itself</source>
   <translation>Für jede Kategorie einzeln antworten</translation>
  </message>
  <message>
   <source>Greatest total cost</source>
   <translation>Höchste Gesamtkosten</translation>
  </message>
  <message>
   <source>metres or seconds</source>
   <translation>Meter oder Sekunden</translation>
  </message>
  <message>
   <source>Geometry of the result</source>
   <translation>Geometrie des Ergebnisses</translation>
  </message>
  <message>
   <source>None (a table)</source>
   <translation>Keine (eine Tabelle)</translation>
  </message>
  <message>
   <source>Straight lines</source>
   <translation>Gerade Linien</translation>
  </message>
  <message>
   <source>Routes</source>
   <translation>Routen</translation>
  </message>
  <message>
   <source>Demand points</source>
   <translation>Nachfragepunkte</translation>
  </message>
  <message>
   <source>Add the length and the time of each route</source>
   <translation>Länge und Zeit jeder Route hinzufügen</translation>
  </message>
  <message>
   <source>They are length_m and time_s, on the roads alone: without legs and delays.</source>
   <translation>Das sind length_m und time_s, nur auf den Straßen: ohne Zuwege und Verzögerungen.</translation>
  </message>
  <message>
   <source>Add each site's name and fields</source>
   <translation>Name und Felder jedes Standorts hinzufügen</translation>
  </message>
  <message>
   <source>They come last, as site_name and site_ before each field's own name.</source>
   <translation>Sie stehen am Ende, als site_name und mit site_ vor dem Namen jedes Felds.</translation>
  </message>
  <message>
   <source>Direction of travel</source>
   <translation>Fahrtrichtung</translation>
  </message>
  <message>
   <source>To the site</source>
   <translation>Zum Standort</translation>
  </message>
  <message>
   <source>From the site</source>
   <translation>Vom Standort</translation>
  </message>
  <message>
   <source>A place gets the site whose arrival brings the staff to this number, and its cost. Without a staff field each site counts 1, so 2 gives the second nearest.</source>
   <translation>Ein Ort bekommt den Standort, mit dessen Eintreffen diese Zahl an Kräften erreicht ist, und dessen Kosten. Ohne Feld der Kräfte zählt jeder Standort 1, also ergibt 2 den zweitnächsten.</translation>
  </message>
  <message>
   <source>Reach a site or destination at its nearest entrance</source>
   <translation>Standort oder Ziel am nächsten Eingang erreichen</translation>
  </message>
  <message>
   <source>These are a polygon's outline, a multipoint's points, or rows that share an id. Otherwise it stands at one point inside it, as demand always does.</source>
   <translation>Eingänge sind der Umriss eines Polygons, die Punkte eines Multipunkts oder Zeilen mit derselben ID. Sonst gilt ein Punkt im Inneren, wie stets bei der Nachfrage.</translation>
  </message>
  <message>
   <source>catchment, Voronoi, Thiessen, first due, trade area, allocation</source>
   <translation>Einzugsgebiet, Voronoi, Thiessen, Ausrückebereich, Marktgebiet, Zuordnung</translation>
  </message>
  <message>
   <source>Gives every road to its nearest site, and draws each site's region (catchment).</source>
   <translation>Ordnet jede Straße ihrem nächsten Standort zu und zeichnet das Einzugsgebiet jedes Standorts.</translation>
  </message>
  <message>
   <source>A region ends where the cost passes its site's limit: the value in the limit field, or else the common limit. What lies beyond goes to no other site.</source>
   <translation>Ein Gebiet endet, wo die Kosten den Grenzwert seines Standorts überschreiten: den Wert im Grenzwertfeld, sonst den gemeinsamen. Was dahinter liegt, fällt an keinen anderen Standort.</translation>
  </message>
  <message>
   <source>If you give demand, each region and each site gets the number of points that it serves and the sum of their weights, such as their population.</source>
   <translation>Wenn Sie Nachfrage angeben, erhält jedes Gebiet und jeder Standort die Anzahl der versorgten Punkte und die Summe ihrer Gewichte, etwa ihrer Einwohner.</translation>
  </message>
  <message>
   <source>Sites: limit field</source>
   <translation>Standorte: Grenzwertfeld</translation>
  </message>
  <message>
   <source>Sites: unit of the limit field</source>
   <translation>Standorte: Einheit des Grenzfelds</translation>
  </message>
  <message>
   <source>Demand: weight field</source>
   <translation>Nachfrage: Gewichtsfeld</translation>
  </message>
  <message>
   <source>If not set, each row counts as 1.</source>
   <translation>Ohne Angabe zählt jede Zeile als 1.</translation>
  </message>
  <message>
   <source>Demand: field of zones to sum up by</source>
   <translation>Nachfrage: Feld der Zonen für die Zusammenfassung</translation>
  </message>
  <message>
   <source>Each zone gets its share within each break or the limit, its mean and its 90th percentile.</source>
   <translation>Jede Zone bekommt ihren Anteil innerhalb jeder Stufe oder des Grenzwerts, ihr Mittel und ihr 90. Perzentil.</translation>
  </message>
  <message>
   <source>Zones to sum up by</source>
   <translation>Zonen für die Zusammenfassung</translation>
  </message>
  <message>
   <source>Polygons such as wards, in place of a field.</source>
   <translation>Polygone wie Stadtteile, anstelle eines Felds.</translation>
  </message>
  <message>
   <source>Zones: name field</source>
   <translation>Zonen: Namensfeld</translation>
  </message>
  <message>
   <source>Polygons of one name are one zone.</source>
   <translation>Polygone mit gleichem Namen sind eine Zone.</translation>
  </message>
  <message>
   <source>Sites in the run order</source>
   <translation>Standorte in der Ausrückfolge</translation>
  </message>
  <message>
   <source>With 2 or more, regions are split into zones within which so many sites come in one order.</source>
   <translation>Ab 2 werden die Regionen in Zonen geteilt, in denen so viele Standorte in derselben Folge eintreffen.</translation>
  </message>
  <message>
   <source>Boundary to clip to</source>
   <translation>Grenze zum Zuschneiden</translation>
  </message>
  <message>
   <source>Add what the loss of each site would cost</source>
   <translation>Angeben, was der Ausfall jedes Standorts kosten würde</translation>
  </message>
  <message>
   <source>Cell size of the cost raster</source>
   <translation>Zellgröße des Kostenrasters</translation>
  </message>
  <message>
   <source>If not set, a round size that gives at most half a million cells.</source>
   <translation>Ohne Angabe eine runde Größe, die höchstens eine halbe Million Zellen ergibt.</translation>
  </message>
  <message>
   <source>Leave out the layer of roads</source>
   <translation>Den Layer der Straßen weglassen</translation>
  </message>
  <message>
   <source>The polygons and their figures stay the same, and come sooner.</source>
   <translation>Die Polygone und ihre Kennzahlen bleiben gleich und sind früher fertig.</translation>
  </message>
  <message>
   <source>Roads by site</source>
   <translation>Straßen nach Standort</translation>
  </message>
  <message>
   <source>Demand by site</source>
   <translation>Nachfrage nach Standort</translation>
  </message>
  <message>
   <source>Sites with their figures</source>
   <translation>Standorte mit Kennzahlen</translation>
  </message>
  <message>
   <source>Demand covered</source>
   <translation>Abgedeckte Nachfrage</translation>
  </message>
  <message>
   <source>Demand not covered</source>
   <translation>Nicht abgedeckte Nachfrage</translation>
  </message>
  <message>
   <source>Loss of each site</source>
   <translation>Ausfall jedes Standorts</translation>
  </message>
  <message>
   <source>Run cards</source>
   <translation>Ausrückordnung</translation>
  </message>
  <message>
   <source>CSV (*.csv);;Excel (*.xlsx)</source>
   <translation>CSV (*.csv);;Excel (*.xlsx)</translation>
  </message>
  <message>
   <source>Cost raster</source>
   <translation>Kostenraster</translation>
  </message>
  <message>
   <source>GeoTIFF (*.tif *.tiff)</source>
   <translation>GeoTIFF (*.tif *.tiff)</translation>
  </message>
  <message>
   <source>isochrone, catchment, drive time, travel time, coverage, reach</source>
   <translation>Isochrone, Einzugsgebiet, Fahrzeit, Reisezeit, Abdeckung, Erreichbarkeit</translation>
  </message>
  <message>
   <source>Draws bands of drive time or distance around sites (isochrones).</source>
   <translation>Zeichnet Bänder der Fahrzeit oder Entfernung um Standorte (Isochronen).</translation>
  </message>
  <message>
   <source>The breaks 300, 600 give two bands: up to 300, and from there to 600. Split areas give each place to its nearest site; overlapping ones are drawn for each site as if it were alone; dissolved ones do not tell the sites apart. Counted ones tell how many sites reach each place within each break.</source>
   <translation>Die Stufen 300, 600 ergeben zwei Bänder: bis 300 und von dort bis 600. Aufgeteilte Gebiete geben jeden Ort seinem nächsten Standort; überlappende werden für jeden Standort gezeichnet, als wäre er allein; verschmolzene unterscheiden die Standorte nicht. Gezählte sagen, wie viele Standorte jeden Ort innerhalb jeder Stufe erreichen.</translation>
  </message>
  <message>
   <source>If you give demand, each band gets the number of its points and the sum of their weights. A point is counted by its own total cost, not by the polygon that it lies in. Points beyond the last break are listed as uncovered.</source>
   <translation>Wenn Sie Nachfrage angeben, erhält jedes Band die Anzahl seiner Punkte und die Summe ihrer Gewichte. Ein Punkt zählt nach seinen eigenen Gesamtkosten, nicht nach dem Polygon, in dem er liegt. Punkte jenseits der letzten Grenze werden als nicht versorgt aufgeführt.</translation>
  </message>
  <message>
   <source>Breaks, such as 300, 600 or 4, 8 min</source>
   <translation>Grenzen, etwa 300, 600 oder 4, 8 min</translation>
  </message>
  <message>
   <source>Where areas meet</source>
   <translation>Wo Bereiche sich treffen</translation>
  </message>
  <message>
   <source>Split between sites</source>
   <translation>Zwischen Standorten geteilt</translation>
  </message>
  <message>
   <source>Overlapping</source>
   <translation>Überlappend</translation>
  </message>
  <message>
   <source>Dissolved</source>
   <translation>Aufgelöst</translation>
  </message>
  <message>
   <source>Counted</source>
   <translation>Gezählt</translation>
  </message>
  <message>
   <source>Roads by band</source>
   <translation>Straßen nach Band</translation>
  </message>
  <message>
   <source>Demand by band</source>
   <translation>Nachfrage nach Band</translation>
  </message>
  <message>
   <source>Uncovered demand</source>
   <translation>Nicht abgedeckte Nachfrage</translation>
  </message>
  <message>
   <source>Origin-destination matrix</source>
   <translation>Quelle-Ziel-Matrix</translation>
  </message>
  <message>
   <source>OD cost matrix, distance matrix, drive time, travel time</source>
   <translation>Kostenmatrix, Distanzmatrix, Fahrzeit, Reisezeit</translation>
  </message>
  <message>
   <source>Finds the cost from every origin to every destination.</source>
   <translation>Ermittelt die Kosten von jeder Quelle zu jedem Ziel.</translation>
  </message>
  <message>
   <source>For millions of pairs, name a CSV, GeoPackage or Parquet file. It is written in place of the layer, many times faster, and memory does not grow with it.</source>
   <translation>Nennen Sie bei Millionen von Paaren eine CSV-, GeoPackage- oder Parquet-Datei. Sie wird statt des Layers geschrieben, um ein Vielfaches schneller und ohne wachsenden Speicherbedarf.</translation>
  </message>
  <message>
   <source>Origins</source>
   <translation>Quellen</translation>
  </message>
  <message>
   <source>Origins: field with the id of each one's own destination</source>
   <translation>Startorte: Feld mit der ID des jeweils eigenen Ziels</translation>
  </message>
  <message>
   <source>Each origin then gets one row, such as each pupil to their own school.</source>
   <translation>Jeder Startort bekommt dann eine Zeile, etwa jedes Kind zu seiner eigenen Schule.</translation>
  </message>
  <message>
   <source>Destinations</source>
   <translation>Ziele</translation>
  </message>
  <message>
   <source>Only the pairs within it get a row.</source>
   <translation>Nur die Paare innerhalb davon bekommen eine Zeile.</translation>
  </message>
  <message>
   <source>Leave an origin by its nearest entrance</source>
   <translation>Quelle durch den nächsten Eingang verlassen</translation>
  </message>
  <message>
   <source>Use it where the origins are sites. Otherwise each starts from one point inside it.</source>
   <translation>Für Quellen, die Standorte sind. Sonst beginnt jede an einem Punkt in ihrem Inneren.</translation>
  </message>
  <message>
   <source>Add the names and fields of origins and destinations</source>
   <translation>Namen und Felder der Startpunkte und Ziele hinzufügen</translation>
  </message>
  <message>
   <source>They come last, with origin_ or destination_ before each field's own name.</source>
   <translation>Sie stehen am Ende, mit origin_ oder destination_ vor dem Namen jedes Felds.</translation>
  </message>
  <message>
   <source>Rows</source>
   <translation>Zeilen</translation>
  </message>
  <message>
   <source>response time, simulation, incidents, fire, ambulance</source>
   <translation>Hilfsfrist, Simulation, Einsätze, Feuerwehr, Rettungsdienst</translation>
  </message>
  <message>
   <source>Replays a log of incidents, and sends the nearest free unit (vehicle) to each.</source>
   <translation>Spielt ein Einsatzprotokoll nach und schickt zu jedem Einsatz die nächste freie Einheit (Fahrzeug).</translation>
  </message>
  <message>
   <source>An incident with a label needs a unit of that label. If none is free it waits, and the oldest is served first. A unit leaves after its delay, stays on the scene, and is then free there or once it has driven back to its base.</source>
   <translation>Ein Einsatz mit Kategorie braucht eine Einheit dieser Kategorie. Ist keine frei, wartet er; der älteste kommt zuerst an die Reihe. Eine Einheit rückt nach ihrem Verzug aus, bleibt am Einsatzort und ist danach dort frei, oder sobald sie zur Wache zurückgekehrt ist.</translation>
  </message>
  <message>
   <source>Times are dates with a time, or numbers of seconds; the network's cost must be time. Open QGIS's temporal controller to play the result.</source>
   <translation>Zeiten sind Datum mit Uhrzeit oder Sekundenzahlen; die Kosten des Netzes müssen Zeit sein. Das Ergebnis lässt sich mit der Zeitsteuerung von QGIS abspielen.</translation>
  </message>
  <message>
   <source>Units</source>
   <translation>Einheiten</translation>
  </message>
  <message>
   <source>Incidents</source>
   <translation>Einsätze</translation>
  </message>
  <message>
   <source>Incidents: time field</source>
   <translation>Einsätze: Zeitfeld</translation>
  </message>
  <message>
   <source>If not set, the field named time is used. DATE,TIME names two.</source>
   <translation>Ohne Angabe wird das Feld namens time verwendet. DATUM,ZEIT nennt zwei.</translation>
  </message>
  <message>
   <source>Incidents: time of day, if the time field holds only the date</source>
   <translation>Einsätze: Uhrzeit, falls das Zeitfeld nur das Datum enthält</translation>
  </message>
  <message>
   <source>Incidents: time format</source>
   <translation>Einsätze: Zeitformat</translation>
  </message>
  <message>
   <source>It is needed only where the values leave doubt: dmy, mdy, ymd, seconds, milliseconds, serial, or a pattern such as %d/%m/%Y %H:%M.</source>
   <translation>Nur nötig, wo die Werte Zweifel lassen: dmy, mdy, ymd, seconds, milliseconds, serial oder ein Muster wie %d/%m/%Y %H:%M.</translation>
  </message>
  <message>
   <source>Incidents: duration field</source>
   <translation>Einsätze: Dauerfeld</translation>
  </message>
  <message>
   <source>Incidents: unit of the duration field</source>
   <translation>Einsätze: Einheit des Dauerfelds</translation>
  </message>
  <message>
   <source>Time on the scene</source>
   <translation>Zeit am Einsatzort</translation>
  </message>
  <message>
   <source>Units come free</source>
   <translation>Einheiten werden frei</translation>
  </message>
  <message>
   <source>At their base</source>
   <translation>An ihrer Wache</translation>
  </message>
  <message>
   <source>At the scene</source>
   <translation>Am Einsatzort</translation>
  </message>
  <message>
   <source>Add a layer of routes</source>
   <translation>Einen Layer mit Routen hinzufügen</translation>
  </message>
  <message>
   <source>Responses</source>
   <translation>Anfahrten</translation>
  </message>
  <message>
   <source>Incidents served</source>
   <translation>Bediente Einsätze</translation>
  </message>
  <message>
   <source>Incidents not served</source>
   <translation>Nicht bediente Einsätze</translation>
  </message>
  <message>
   <source>Mean response (seconds)</source>
   <translation>Mittlere Eintreffzeit (Sekunden)</translation>
  </message>
  <message>
   <source>90th percentile of response (seconds)</source>
   <translation>90. Perzentil der Eintreffzeit (Sekunden)</translation>
  </message>
  <message>
   <source>nearest neighbour, spacing, redundancy, consolidation</source>
   <translation>nächster Nachbar, Abstand, Redundanz, Zusammenlegung</translation>
  </message>
  <message>
   <source>Finds the two sites that are closest by road, and the route between them.</source>
   <translation>Findet die beiden Standorte, die sich auf der Straße am nächsten sind, und die Route dazwischen.</translation>
  </message>
  <message>
   <source>The route runs from site A to site B, and either may be held to one label. total_cost is the way to the road, along it and off it, plus the delays of both sites. If no route joins two such sites, the layer is empty.</source>
   <translation>Die Route führt von Standort A zu Standort B; jeder lässt sich auf eine Kategorie beschränken. total_cost ist der Weg zur Straße, auf ihr und von ihr weg, zuzüglich des Verzugs beider Standorte. Verbindet keine Route zwei solche Standorte, bleibt der Layer leer.</translation>
  </message>
  <message>
   <source>Label of site A, where the route starts</source>
   <translation>Kategorie von Standort A, wo die Route beginnt</translation>
  </message>
  <message>
   <source>Label of site B, where the route ends</source>
   <translation>Kategorie von Standort B, wo die Route endet</translation>
  </message>
  <message>
   <source>Site A</source>
   <translation>Standort A</translation>
  </message>
  <message>
   <source>Site B</source>
   <translation>Standort B</translation>
  </message>
  <message>
   <source>Total cost</source>
   <translation>Gesamtkosten</translation>
  </message>
  <message>
   <source>redistricting, territories, attendance zones, catchment, balance</source>
   <translation>Wahlkreise, Gebietsplanung, Schulbezirke, Einzugsgebiet, Ausgleich</translation>
  </message>
  <message>
   <source>Divides units into districts of equal or given population, by road.</source>
   <translation>Teilt Einheiten nach Straßenentfernung in Bezirke gleicher oder vorgegebener Einwohnerzahl.</translation>
  </message>
  <message>
   <source>Give sites, a number of districts, or a plan. A balanced district is in one piece and contains its site, and trips are kept as short as the search can make them. A stable district need not be in one piece. If the bounds cannot be met, you get the nearest plan that was found, and the log says why.</source>
   <translation>Geben Sie Standorte, eine Zahl von Bezirken oder einen Plan an. Ein ausgeglichener Bezirk hängt zusammen und enthält seinen Standort, und die Wege sind so kurz, wie die Suche sie findet. Ein stabiler Bezirk muss nicht zusammenhängen. Lassen sich die Grenzwerte nicht einhalten, erhalten Sie den nächstbesten gefundenen Plan, und das Protokoll nennt den Grund.</translation>
  </message>
  <message>
   <source>With a plan in force, as few people as needed change district, unless a price is set.</source>
   <translation>Mit einem geltenden Plan wechseln so wenige Menschen wie nötig den Bezirk, sofern kein Preis gesetzt ist.</translation>
  </message>
  <message>
   <source>{layer}: capacity field</source>
   <translation>{layer}: Kapazitätsfeld</translation>
  </message>
  <message>
   <source>Sites: target share field</source>
   <translation>Standorte: Feld des Sollanteils</translation>
  </message>
  <message>
   <source>Population field</source>
   <translation>Einwohnerfeld</translation>
  </message>
  <message>
   <source>Field that holds a plan to measure instead</source>
   <translation>Feld mit einem Plan, der stattdessen gemessen wird</translation>
  </message>
  <message>
   <source>Field that holds the plan in force</source>
   <translation>Feld mit dem geltenden Plan</translation>
  </message>
  <message>
   <source>Field of neighbourhoods to keep whole</source>
   <translation>Feld der Viertel, die ungeteilt bleiben sollen</translation>
  </message>
  <message>
   <source>Plan in force, as polygons</source>
   <translation>Geltender Plan als Polygone</translation>
  </message>
  <message>
   <source>These are today's districts, such as attendance zones, and not wards to sum up by.</source>
   <translation>Dies sind die heutigen Bezirke, etwa Schulbezirke, und keine Zonen für Summen.</translation>
  </message>
  <message>
   <source>Number of districts, if there are no sites</source>
   <translation>Anzahl der Bezirke, wenn es keine Standorte gibt</translation>
  </message>
  <message>
   <source>Allowed deviation (0.01 is 1%)</source>
   <translation>Erlaubte Abweichung (0,01 ist 1 %)</translation>
  </message>
  <message>
   <source>Locked units (block-equivalency file)</source>
   <translation>Fixierte Einheiten (Zuordnungsdatei)</translation>
  </message>
  <message>
   <source>Plan to measure instead (block-equivalency file)</source>
   <translation>Stattdessen zu vermessender Plan (Zuordnungsdatei)</translation>
  </message>
  <message>
   <source>Plan in force, as a file</source>
   <translation>Geltender Plan als Datei</translation>
  </message>
  <message>
   <source>A block-equivalency file, or polygons.</source>
   <translation>Eine Zuordnungsdatei oder Polygone.</translation>
  </message>
  <message>
   <source>Field that names the polygons of a plan</source>
   <translation>Feld, das die Polygone eines Plans benennt</translation>
  </message>
  <message>
   <source>If not set, the first there is of site_id, district, id and name.</source>
   <translation>Ohne Angabe das erste vorhandene von site_id, district, id und name.</translation>
  </message>
  <message>
   <source>Price of moving a person</source>
   <translation>Preis für den Wechsel einer Person</translation>
  </message>
  <message>
   <source>A move must save more than this. If not set, as few move as the bounds allow.</source>
   <translation>Ein Wechsel muss mehr als dies sparen. Ohne Angabe wechseln so wenige, wie die Grenzwerte erlauben.</translation>
  </message>
  <message>
   <source>Longest allowed trip</source>
   <translation>Längster erlaubter Weg</translation>
  </message>
  <message>
   <source>Fields to sum for each district</source>
   <translation>Felder, die je Bezirk summiert werden</translation>
  </message>
  <message>
   <source>Commas separate several.</source>
   <translation>Mehrere werden durch Kommas getrennt.</translation>
  </message>
  <message>
   <source>Polygons are neighbours</source>
   <translation>Polygone sind Nachbarn</translation>
  </message>
  <message>
   <source>If they share a border</source>
   <translation>Wenn sie eine Grenze teilen</translation>
  </message>
  <message>
   <source>If a road also joins them</source>
   <translation>Wenn auch eine Straße sie verbindet</translation>
  </message>
  <message>
   <source>Tidy the borders</source>
   <translation>Grenzen glätten</translation>
  </message>
  <message>
   <source>It adds at most 0.5% to the cost.</source>
   <translation>Das erhöht die Kosten um höchstens 0,5 %.</translation>
  </message>
  <message>
   <source>Time limit for the search</source>
   <translation>Zeitlimit der Suche</translation>
  </message>
  <message>
   <source>The best result so far is then returned, which may differ from run to run.</source>
   <translation>Dann wird das bisher beste Ergebnis geliefert, das von Lauf zu Lauf abweichen kann.</translation>
  </message>
  <message>
   <source>Centres</source>
   <translation>Zentren</translation>
  </message>
  <message>
   <source>Block-equivalency file</source>
   <translation>Zuordnungsdatei</translation>
  </message>
  <message>
   <source>Units in no district</source>
   <translation>Einheiten ohne Bezirk</translation>
  </message>
  <message>
   <source>Meets its bounds</source>
   <translation>Hält die Schranken ein</translation>
  </message>
  <message>
   <source>Every district is in one piece</source>
   <translation>Jeder Bezirk hängt zusammen</translation>
  </message>
  <message>
   <source>Largest deviation</source>
   <translation>Größte Abweichung</translation>
  </message>
  <message>
   <source>Mean cost</source>
   <translation>Mittlere Kosten</translation>
  </message>
  <message>
   <source>Lower bound</source>
   <translation>Untere Schranke</translation>
  </message>
  <message>
   <source>Share above the lower bound</source>
   <translation>Anteil über der unteren Schranke</translation>
  </message>
  <message>
   <source>What the lower bound is a bound of</source>
   <translation>Wofür die untere Schranke gilt</translation>
  </message>
  <message>
   <source>Proved best</source>
   <translation>Nachweislich optimal</translation>
  </message>
  <message>
   <source>Sites outside their districts</source>
   <translation>Standorte außerhalb ihres Bezirks</translation>
  </message>
  <message>
   <source>Population that changes district</source>
   <translation>Bevölkerung, die den Bezirk wechselt</translation>
  </message>
  <message>
   <source>Units that change district</source>
   <translation>Einheiten, die den Bezirk wechseln</translation>
  </message>
  <message>
   <source>Neighbourhoods that are split</source>
   <translation>Geteilte Viertel</translation>
  </message>
  <message>
   <source>Population with a longer trip than allowed</source>
   <translation>Bevölkerung mit längerem Weg als erlaubt</translation>
  </message>
  <message>
   <source>Choose sites</source>
   <translation>Standorte wählen</translation>
  </message>
  <message>
   <source>location-allocation, facility location, p-median, coverage, siting</source>
   <translation>Location-Allocation, Standortplanung, p-Median, Abdeckung, Standortwahl</translation>
  </message>
  <message>
   <source>Chooses where new sites should go, beside those that exist.</source>
   <translation>Wählt, wo neben den bestehenden neue Standorte liegen sollten.</translation>
  </message>
  <message>
   <source>Without candidates, a site may go on the road beside any demand point. Without demand, each junction of the network counts as one person. The goals of covering the most demand, and of covering it with the fewest sites, need a cost limit.</source>
   <translation>Ohne Kandidaten kann ein Standort an der Straße neben jedem Nachfragepunkt liegen. Ohne Nachfrage zählt jeder Knoten des Netzes als eine Person. Die Ziele, möglichst viel Nachfrage zu versorgen oder sie mit den wenigsten Standorten zu versorgen, brauchen einen Grenzwert der Kosten.</translation>
  </message>
  <message>
   <source>Field that fills capacities, if not the population</source>
   <translation>Feld, das die Kapazitäten füllt, falls nicht die Bevölkerung</translation>
  </message>
  <message>
   <source>Existing sites</source>
   <translation>Bestehende Standorte</translation>
  </message>
  <message>
   <source>Least mean cost (p-median)</source>
   <translation>Geringste mittlere Kosten (p-Median)</translation>
  </message>
  <message>
   <source>Least worst cost (p-center)</source>
   <translation>Geringste maximale Kosten (p-Zentrum)</translation>
  </message>
  <message>
   <source>Most demand within the limit</source>
   <translation>Meiste Nachfrage innerhalb des Grenzwerts</translation>
  </message>
  <message>
   <source>Fewest sites to cover all within the limit</source>
   <translation>Wenigste Standorte, die alles innerhalb des Grenzwerts abdecken</translation>
  </message>
  <message>
   <source>Number of new sites</source>
   <translation>Anzahl neuer Standorte</translation>
  </message>
  <message>
   <source>Cost limit</source>
   <translation>Grenzwert der Kosten</translation>
  </message>
  <message>
   <source>Share to cover with the fewest sites (0.9 is 90%)</source>
   <translation>Mit den wenigsten Standorten abzudeckender Anteil (0.9 ist 90 %)</translation>
  </message>
  <message>
   <source>Capacity of each new site that has none of its own</source>
   <translation>Kapazität jedes neuen Standorts, der keine eigene hat</translation>
  </message>
  <message>
   <source>Value of the goal</source>
   <translation>Zielwert</translation>
  </message>
  <message>
   <source>Mean cost with the existing sites alone</source>
   <translation>Mittlere Kosten allein mit den bestehenden Standorten</translation>
  </message>
  <message>
   <source>Least value that the goal can have</source>
   <translation>Kleinster möglicher Zielwert</translation>
  </message>
  <message>
   <source>Greatest value that the goal can have</source>
   <translation>Größter möglicher Zielwert</translation>
  </message>
  <message>
   <source>What the bounds are bounds of</source>
   <translation>Wofür die Schranken gelten</translation>
  </message>
  <message>
   <source>Share of the demand within the limit</source>
   <translation>Anteil der Nachfrage innerhalb der Grenze</translation>
  </message>
  <message>
   <source>Demand without a site</source>
   <translation>Nachfrage ohne Standort</translation>
  </message>
  <message>
   <source>Demand that reaches none of the existing sites</source>
   <translation>Nachfrage, die keinen der bestehenden Standorte erreicht</translation>
  </message>
  <message>
   <source>Cover by the number of new sites</source>
   <translation>Abdeckung nach Zahl der neuen Standorte</translation>
  </message>
  <message>
   <source>Separator hierarchy</source>
   <translation>Separatorhierarchie</translation>
  </message>
  <message>
   <source>nested dissection, graph partition, cut, bottleneck</source>
   <translation>Nested Dissection, Graphpartitionierung, Schnitt, Engpass</translation>
  </message>
  <message>
   <source>Maps the cells that some rounds of cuts leave, with their separator nodes.</source>
   <translation>Kartiert die Zellen, die einige Runden von Schnitten hinterlassen, mit ihren Separatorknoten.</translation>
  </message>
  <message>
   <source>The median, ring and sphere strategies also give the line, ring or circle of each cut. To descend, run it again with a number from the field cell and a higher level. A start and an end add their route, and the separator nodes that its search looked at.</source>
   <translation>Die Strategien median, ring und sphere liefern auch die Gerade, den Ring oder den Kreis jedes Schnitts. Führen Sie den Algorithmus zum Absteigen erneut aus, mit einer Nummer aus dem Feld cell und einer höheren Ebene. Start und Ziel ergänzen ihre Route und die Separatorknoten, die deren Suche betrachtet hat.</translation>
  </message>
  <message>
   <source>The network's own</source>
   <translation>Die des Netzes</translation>
  </message>
  <message>
   <source>Level (rounds of cuts)</source>
   <translation>Ebene (Runden von Schnitten)</translation>
  </message>
  <message>
   <source>Only within this cell</source>
   <translation>Nur innerhalb dieser Zelle</translation>
  </message>
  <message>
   <source>Start of a query</source>
   <translation>Start einer Abfrage</translation>
  </message>
  <message>
   <source>End of the query</source>
   <translation>Ziel der Abfrage</translation>
  </message>
  <message>
   <source>Roads by cell</source>
   <translation>Straßen nach Zelle</translation>
  </message>
  <message>
   <source>Cuts</source>
   <translation>Schnitte</translation>
  </message>
  <message>
   <source>Separator nodes</source>
   <translation>Separatorknoten</translation>
  </message>
  <message>
   <source>Route of the query</source>
   <translation>Route der Abfrage</translation>
  </message>
  <message>
   <source>Nodes looked at</source>
   <translation>Betrachtete Knoten</translation>
  </message>
  <message>
   <source>Compare separator strategies</source>
   <translation>Separatorstrategien vergleichen</translation>
  </message>
  <message>
   <source>nested dissection, graph partition, METIS, inertial flow</source>
   <translation>Nested Dissection, Graphpartitionierung, METIS, Inertial Flow</translation>
  </message>
  <message>
   <source>Builds the index with each separator strategy, and compares them.</source>
   <translation>Baut den Index mit jeder Separatorstrategie auf und vergleicht sie.</translation>
  </message>
  <message>
   <source>The table gives separator sizes, balance, depth, build time and query time. Name a rebuilt network to keep the strategy that you choose as a .roadshed file, which the Roadshed panel and every algorithm can open.</source>
   <translation>Die Tabelle nennt Separatorgrößen, Balance, Tiefe, Aufbau- und Abfragezeit. Nennen Sie ein neu aufgebautes Netz, um die gewählte Strategie als .roadshed-Datei zu behalten, die das Bedienfeld und jeder Algorithmus öffnen können.</translation>
  </message>
  <message>
   <source>Strategy of the rebuilt network</source>
   <translation>Strategie des neu aufgebauten Netzes</translation>
  </message>
  <message>
   <source>The one with the fastest queries</source>
   <translation>Die mit den schnellsten Abfragen</translation>
  </message>
  <message>
   <source>Store distances in the rebuilt network (exact distance oracle)</source>
   <translation>Distanzen im neu aufgebauten Netz speichern (exaktes Distanzorakel)</translation>
  </message>
  <message>
   <source>Rebuilt network</source>
   <translation>Neu aufgebautes Netz</translation>
  </message>
  <message>
   <source>Fastest queries</source>
   <translation>Schnellste Abfragen</translation>
  </message>
  <message>
   <source>Approximate nearest cost</source>
   <translation>Genäherte Kosten zum nächsten Standort</translation>
  </message>
  <message>
   <source>distance oracle, closest facility, planar graph</source>
   <translation>Distanzorakel, nächste Einrichtung, planarer Graph</translation>
  </message>
  <message>
   <source>Compares an approximate oracle's cost to the nearest site with the exact cost.</source>
   <translation>Vergleicht die Kosten eines Näherungsorakels zum nächsten Standort mit den exakten.</translation>
  </message>
  <message>
   <source>Both costs are between junctions: every point moves to the nearer end of its road, and no legs or delays count. stretch is the approximate cost over the exact one, and is at most 1 + epsilon. site_id is the site that the oracle found.</source>
   <translation>Beide Kosten gelten zwischen Knoten: Jeder Punkt rückt an das nähere Ende seiner Straße; Zuwege und Verzug zählen nicht. stretch sind die genäherten Kosten geteilt durch die exakten, höchstens 1 + Epsilon. site_id ist der Standort, den das Orakel gefunden hat.</translation>
  </message>
  <message>
   <source>Fast query and Fast update take every road as two-way at its lower cost, and ignore banned turns. So does the exact cost beside them. For real work use Nearest sites, which is exact.</source>
   <translation>Schnelle Abfrage und Schnelle Änderung nehmen jede Straße zu ihren geringeren Kosten in beide Richtungen und ignorieren Abbiegeverbote, ebenso die exakten Kosten daneben. Verwenden Sie für die Praxis Nächste Standorte, das exakt ist.</translation>
  </message>
  <message>
   <source>Oracle</source>
   <translation>Orakel</translation>
  </message>
  <message>
   <source>Greatest relative error (epsilon)</source>
   <translation>Größter relativer Fehler (Epsilon)</translation>
  </message>
  <message>
   <source>Approximate costs</source>
   <translation>Genäherte Kosten</translation>
  </message>
  <message>
   <source>Separator paths</source>
   <translation>Separatorpfade</translation>
  </message>
  <message>
   <source>Worst stretch</source>
   <translation>Größte Streckung</translation>
  </message>
  <message>
   <source>c-packed, road density</source>
   <translation>c-packed, Straßendichte</translation>
  </message>
  <message>
   <source>Bounds c, the most length of road that any ball holds over its radius.</source>
   <translation>Grenzt c ein, die größte Straßenlänge in einer Kugel, geteilt durch deren Radius.</translation>
  </message>
  <message>
   <source>Each road gets the greatest such ratio of the balls around its middle, at the given radius and at a half, a quarter and an eighth of it. A road counts once, whatever its direction.</source>
   <translation>Jede Straße erhält das größte solche Verhältnis der Kugeln um ihre Mitte, beim angegebenen Radius und bei seiner Hälfte, einem Viertel und einem Achtel. Eine Straße zählt einmal, gleich in welcher Richtung.</translation>
  </message>
  <message>
   <source>Radius of the local map</source>
   <translation>Radius der lokalen Karte</translation>
  </message>
  <message>
   <source>Gap wanted between the bounds</source>
   <translation>Gewünschter Abstand der Schranken</translation>
  </message>
  <message>
   <source>percent</source>
   <translation>Prozent</translation>
  </message>
  <message>
   <source>Densest ball</source>
   <translation>Dichteste Kugel</translation>
  </message>
  <message>
   <source>Local packedness</source>
   <translation>Lokale Packungsdichte</translation>
  </message>
  <message>
   <source>Lower bound on c</source>
   <translation>Untere Schranke für c</translation>
  </message>
  <message>
   <source>Upper bound on c</source>
   <translation>Obere Schranke für c</translation>
  </message>
  <message>
   <source>WSPD, pair decomposition, c-packed, approximate distance</source>
   <translation>WSPD, Paarzerlegung, c-packed, genäherte Entfernung</translation>
  </message>
  <message>
   <source>Draws pairs of the well-separated pair decomposition (WSPD) as dumbbells.</source>
   <translation>Zeichnet Paare der Zerlegung in wohlseparierte Paare (WSPD) als Hanteln.</translation>
  </message>
  <message>
   <source>Given two places, it writes the one pair that holds them; otherwise the largest pairs within the sizes. With sites, only their nodes are paired.</source>
   <translation>Bei zwei Orten wird das eine Paar geschrieben, das sie enthält; sonst die größten Paare innerhalb der Größen. Mit Standorten werden nur deren Knoten gepaart.</translation>
  </message>
  <message>
   <source>It uses the undirected view: each road at the cheaper of its two costs, with no banned turns. Its size is estimated first, and what would not fit in memory is refused.</source>
   <translation>Genutzt wird die ungerichtete Sicht: jede Straße zu den geringeren ihrer beiden Kosten, ohne Abbiegeverbote. Die Größe wird vorab geschätzt; was nicht in den Speicher passt, wird abgelehnt.</translation>
  </message>
  <message>
   <source>Separation</source>
   <translation>Separation</translation>
  </message>
  <message>
   <source>Fewest nodes in a set</source>
   <translation>Mindestzahl der Knoten einer Menge</translation>
  </message>
  <message>
   <source>Most nodes in a set</source>
   <translation>Höchstzahl der Knoten einer Menge</translation>
  </message>
  <message>
   <source>Most pairs to write</source>
   <translation>Höchstzahl geschriebener Paare</translation>
  </message>
  <message>
   <source>Only pairs that share no node</source>
   <translation>Nur Paare ohne gemeinsame Knoten</translation>
  </message>
  <message>
   <source>First place</source>
   <translation>Erster Ort</translation>
  </message>
  <message>
   <source>Second place</source>
   <translation>Zweiter Ort</translation>
  </message>
  <message>
   <source>Members</source>
   <translation>Mitglieder</translation>
  </message>
  <message>
   <source>Pairs</source>
   <translation>Paare</translation>
  </message>
  <message>
   <source>Sets</source>
   <translation>Mengen</translation>
  </message>
  <message>
   <source>Number of pairs</source>
   <translation>Anzahl der Paare</translation>
  </message>
  <message>
   <source>The pair's distance</source>
   <translation>Distanz des Paars</translation>
  </message>
  <message>
   <source>Exact distance</source>
   <translation>Exakte Distanz</translation>
  </message>
  <message>
   <source>spanning tree, stretch, c-packed, approximate distance</source>
   <translation>Spannbaum, Streckung, c-packed, genäherte Entfernung</translation>
  </message>
  <message>
   <source>Draws one of a few trees that together keep all distances within 1 + epsilon.</source>
   <translation>Zeichnet einen von wenigen Bäumen, die zusammen alle Distanzen bis auf 1 + Epsilon erhalten.</translation>
  </message>
  <message>
   <source>Given two places, it writes the tree that serves them and their path in it; otherwise the tree of the given number.</source>
   <translation>Bei zwei Orten werden der Baum, der sie bedient, und ihr Pfad darin geschrieben; sonst der Baum mit der angegebenen Nummer.</translation>
  </message>
  <message>
   <source>Epsilon</source>
   <translation>Epsilon</translation>
  </message>
  <message>
   <source>Number of the tree</source>
   <translation>Nummer des Baums</translation>
  </message>
  <message>
   <source>Way through the tree</source>
   <translation>Weg durch den Baum</translation>
  </message>
  <message>
   <source>Number of trees</source>
   <translation>Anzahl der Bäume</translation>
  </message>
  <message>
   <source>Distance in the tree</source>
   <translation>Distanz im Baum</translation>
  </message>
  <message>
   <source>Linked groups</source>
   <translation>Verbundene Gruppen</translation>
  </message>
  <message>
   <source>clusters, connected components, radio range, overlap, disk graph</source>
   <translation>Cluster, Zusammenhangskomponenten, Funkreichweite, Überlappung, Kreisgraph</translation>
  </message>
  <message>
   <source>Groups the sites whose ranges link up, and finds those whose loss splits a group.</source>
   <translation>Gruppiert die Standorte, deren Reichweiten zusammenhängen, und findet die, deren Ausfall eine Gruppe teilt.</translation>
  </message>
  <message>
   <source>Two sites are linked if their ranges overlap or touch. Ranges are metres on the ground in any CRS, and roads play no part. A blank takes the default range, and 0 means none.</source>
   <translation>Zwei Standorte sind verbunden, wenn sich ihre Reichweiten überlappen oder berühren. Reichweiten sind in jedem KBS Meter im Gelände; Straßen spielen keine Rolle. Ein leerer Wert erhält die Vorgabe, und 0 bedeutet keine Reichweite.</translation>
  </message>
  <message>
   <source>Range field</source>
   <translation>Reichweitenfeld</translation>
  </message>
  <message>
   <source>Unit of the range field</source>
   <translation>Einheit des Reichweitenfelds</translation>
  </message>
  <message>
   <source>Default range</source>
   <translation>Vorgabe der Reichweite</translation>
  </message>
  <message>
   <source>Id of a site to ask about</source>
   <translation>ID eines zu prüfenden Standorts</translation>
  </message>
  <message>
   <source>Id of the site that it should reach</source>
   <translation>ID des Standorts, den er erreichen soll</translation>
  </message>
  <message>
   <source>Groups</source>
   <translation>Gruppen</translation>
  </message>
  <message>
   <source>Critical sites</source>
   <translation>Kritische Standorte</translation>
  </message>
  <message>
   <source>Sites with groups</source>
   <translation>Standorte mit Gruppen</translation>
  </message>
  <message>
   <source>Number of groups</source>
   <translation>Anzahl der Gruppen</translation>
  </message>
  <message>
   <source>Number of critical sites</source>
   <translation>Anzahl kritischer Standorte</translation>
  </message>
  <message>
   <source>The two sites reach each other (1 or 0)</source>
   <translation>Die beiden Standorte erreichen einander (1 oder 0)</translation>
  </message>
  <message>
   <source>Separator circles</source>
   <translation>Separatorkreise</translation>
  </message>
  <message>
   <source>sphere separator, partition, nearest neighbour graph</source>
   <translation>Kugelseparator, Partitionierung, Nächste-Nachbarn-Graph</translation>
  </message>
  <message>
   <source>Parts points by random circles, again and again, until few are left in a cell.</source>
   <translation>Teilt Punkte immer wieder durch zufällige Kreise, bis in einer Zelle nur wenige bleiben.</translation>
  </message>
  <message>
   <source>A cell is named r, followed by i or o for each circle that it lies inside or outside. Each circle is drawn only within the cell that it parts.</source>
   <translation>Eine Zelle heißt r, gefolgt von i oder o für jeden Kreis, innerhalb oder außerhalb dessen sie liegt. Jeder Kreis wird nur in der Zelle gezeichnet, die er teilt.</translation>
  </message>
  <message>
   <source>Levels to draw</source>
   <translation>Zu zeichnende Ebenen</translation>
  </message>
  <message>
   <source>Most points in a cell</source>
   <translation>Höchstzahl der Punkte je Zelle</translation>
  </message>
  <message>
   <source>Random seed</source>
   <translation>Zufallsstartwert</translation>
  </message>
  <message>
   <source>Points with cells</source>
   <translation>Punkte mit Zellen</translation>
  </message>
  <message>
   <source>Depth of the tree</source>
   <translation>Tiefe des Baums</translation>
  </message>
  <message>
   <source>Detour ratio</source>
   <translation>Umwegfaktor</translation>
  </message>
  <message>
   <source>circuity, directness, route factor, severance, barrier effect</source>
   <translation>Umwegfaktor, Direktheit, Zerschneidung, Barrierewirkung</translation>
  </message>
  <message>
   <source>Shows where a river or a motorway cuts places off from a site that is close by.</source>
   <translation>Zeigt, wo ein Fluss oder eine Autobahn Orte von einem nahen Standort abschneidet.</translation>
  </message>
  <message>
   <source>The ratio is the metres to the nearest site by road, over those to the nearest site in a straight line. Without demand, it is given for the middle of each road.</source>
   <translation>Der Faktor sind die Meter zum nächsten Standort auf der Straße, geteilt durch die zum nächsten Standort nach Luftlinie. Ohne Nachfrage gilt er für die Mitte jeder Straße.</translation>
  </message>
  <message>
   <source>Detours</source>
   <translation>Umwege</translation>
  </message>
  <message>
   <source>Folder for the Parquet parts</source>
   <translation>Ordner für die Parquet-Teile</translation>
  </message>
  <message>
   <source>File, in place of the layer</source>
   <translation>Datei, statt des Layers</translation>
  </message>
  <message>
   <source>CSV (*.csv);;GeoPackage (*.gpkg);;Parquet (*.parquet)</source>
   <translation>CSV (*.csv);;GeoPackage (*.gpkg);;Parquet (*.parquet)</translation>
  </message>
  <message>
   <source>Road layer</source>
   <translation>Straßenlayer</translation>
  </message>
  <message>
   <source>Network file, in place of the road layer</source>
   <translation>Netzdatei, statt des Straßenlayers</translation>
  </message>
  <message>
   <source>A built .roadshed file, or an OpenStreetMap, GraphML or DIMACS file.</source>
   <translation>Eine aufgebaute .roadshed-Datei oder eine OpenStreetMap-, GraphML- oder DIMACS-Datei.</translation>
  </message>
  <message>
   <source>Path type to calculate</source>
   <translation>Zu berechnender Wegtyp</translation>
  </message>
  <message>
   <source>Shortest</source>
   <translation>Kürzester</translation>
  </message>
  <message>
   <source>Fastest</source>
   <translation>Schnellster</translation>
  </message>
  <message>
   <source>Cost field, in place of length or time</source>
   <translation>Kostenfeld, statt Länge oder Zeit</translation>
  </message>
  <message>
   <source>Level field of the lines' ends, if the level field is that of their starts</source>
   <translation>Ebenenfeld der Linienenden, wenn das Ebenenfeld das ihrer Anfänge ist</translation>
  </message>
  <message>
   <source>{layer}: unit</source>
   <translation>{layer}: Einheit</translation>
  </message>
 </context>
</TS>
