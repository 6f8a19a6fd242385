"""Draws docs/communities.png from the air routes in ../shared/data."""

from pathlib import Path

import pandas as pd
from matplotlib import pyplot

import graphulo_client as graphulo

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data" / "csv"


def routes_by_city() -> pd.DataFrame:
    """Of cities with the same name, all but the busiest also get their region."""
    routes = pd.read_csv(DATA / "air-routes-latest-edges.csv.gz").query("`~label` == 'route'")
    airports = pd.read_csv(DATA / "air-routes-latest-nodes.csv", index_col="~id", na_filter=False)
    airports = airports.loc[pd.concat([routes["~from"], routes["~to"]]).value_counts().index]
    cities, regions = airports["city:string"], airports["region:string"]
    is_busiest = regions == regions.groupby(cities).transform("first")
    names = cities.where(is_busiest, cities + ", " + regions)
    return pd.DataFrame({"source": routes["~from"].map(names), "target": routes["~to"].map(names)})


def main() -> None:
    pyplot.switch_backend("agg")
    with graphulo.connect() as db:
        ax = graphulo.plot_communities(db.from_pandas(routes_by_city()), top=12)
    ax.set_title("The world's air routes: " + ax.get_title().lower().replace("vertices", "cities"))
    pyplot.savefig(ROOT / "docs" / "communities.png", dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    main()
