"""Draws the README's picture: `python docs/images/compare.py`, with the package installed."""

from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import pandas
import shapely
from geopandas import GeoSeries
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
UTM = 25832
INK, ROUTE = "#1f2933", "#882255"
#: Each port's colour, which differs from its neighbours' in both maps, and where its name stands.
STYLE = {
    "Esbjerg": ("#44bb99", (22, 4)),
    "Hirtshals": ("#77aadd", (-12, 9)),
    "Göteborg": ("#eedd88", (24, 0)),
    "Aarhus": ("#ffaabb", (-20, 0)),
    "Flensburg": ("#77aadd", (2, -17)),
    "Lübeck": ("#ee8866", (-20, -3)),
    "Thisted": ("#ee8866", (-4, 22)),
    "København": ("#bbcc33", (36, 4)),
    "Halmstad": ("#44bb99", (24, 5)),
    "Korsør": ("#eedd88", (18, 4)),
    "Holbæk": ("#99ddff", (0, -11)),
}


def read_points(name: str) -> GeoSeries:
    table = pandas.read_csv(EXAMPLES / name, index_col="name")
    return GeoSeries.from_xy(table.lon, table.lat, crs=4326).to_crs(UTM)


def main() -> None:
    sea = geopandas.read_file(EXAMPLES / "sea.geojson").segmentize(0.1).to_crs(UTM).union_all()
    ports, ships = read_points("ports.csv"), read_points("ships.csv")
    sites = shapely.MultiPoint(ports.get_coordinates().to_numpy())
    straight = shapely.get_parts(shapely.voronoi_polygons(sites, extend_to=sea, ordered=True))
    diagram = gv.voronoi(sea, ports)
    maps = {
        "Euclidean cells, clipped": (straight & sea, ships.shortest_line(sites)),
        "geodesic-voronoi": (diagram.cells(), GeoSeries(diagram.routes(ships))),
    }

    figure = Figure((10, 5.8), layout="constrained")
    colours = [STYLE[name][0] for name in ports.index]
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for axes, (title, (cells, routes)) in zip(figure.subplots(1, 2), maps.items(), strict=True):
        GeoSeries(cells).plot(ax=axes, color=colours, edgecolor=INK, linewidth=0.5)
        routes.plot(ax=axes, color=ROUTE, linewidth=1.6)
        axes.scatter(ports.x, ports.y, s=30, c=INK, edgecolors="white", linewidths=0.7, zorder=3)
        axes.scatter(ships.x, ships.y, s=36, c="white", edgecolors=ROUTE, marker="^", zorder=3)
        for name, x, y in zip(ports.index, ports.x, ports.y, strict=True):
            text = axes.annotate(name, (x, y), STYLE[name][1], textcoords="offset points", size=8)
            text.set(ha="center", va="center", path_effects=halo)
        axes.set_title(title)
        axes.set_axis_off()
        axes.margins(0.01)
    figure.savefig(HERE / "compare.png", dpi=150, bbox_inches="tight")


if __name__ == "__main__":
    main()
