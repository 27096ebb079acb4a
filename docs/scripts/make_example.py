"""Write the tutorial's file, examples/ingredients.csv, from recipes that are made up."""

import collections
import csv
import itertools
from pathlib import Path

RECIPES = """
tomato garlic basil olive-oil; tomato garlic olive-oil pasta; tomato basil mozzarella olive-oil
pasta parmesan garlic olive-oil; basil parmesan pine-nuts garlic olive-oil; tomato onion garlic
pasta tomato onion beef parmesan; tomato mozzarella flour oregano; lemon garlic olive-oil oregano
pasta parmesan egg bacon; chicken lemon garlic olive-oil; tomato onion olive-oil oregano
aubergine tomato mozzarella basil; chickpeas lemon garlic sesame olive-oil; tomato garlic pasta
onion garlic ginger cumin chicken; lentils onion cumin turmeric; onion cumin coriander chilli
chickpeas onion tomato cumin; potato turmeric cumin onion; yoghurt cumin coriander chicken
lentils turmeric ginger chilli; beef onion cumin chilli tomato; onion garlic cumin coriander
rice soy-sauce egg spring-onion; ginger garlic soy-sauce chicken; tofu soy-sauce chilli ginger
noodles soy-sauce sesame spring-onion; pork ginger soy-sauce garlic; rice ginger soy-sauce pork
noodles soy-sauce ginger garlic; tofu soy-sauce sesame rice; chilli lime coriander coconut
coconut lime chilli chicken; rice coconut chilli lime; ginger garlic chilli soy-sauce
flour butter sugar egg; flour butter sugar apple cinnamon; egg sugar milk vanilla
chocolate butter sugar egg; flour egg milk butter; cream sugar vanilla egg; chocolate cream sugar
lemon sugar egg butter; apple sugar cinnamon; rice milk sugar cinnamon; flour butter sugar almonds
potato butter milk; potato onion bacon butter; mushrooms butter onion cream; carrot onion potato
beef carrot onion potato; mushrooms onion butter rice parmesan; leek potato butter cream
leek onion carrot butter; egg bacon onion flour cream; chicken carrot onion leek
"""


def main() -> None:
    counts: collections.Counter[tuple[str, str]] = collections.Counter()
    for recipe in RECIPES.strip().replace("\n", ";").split(";"):
        names = sorted(name.replace("-", " ") for name in recipe.split())
        counts.update(itertools.combinations(names, 2))
    path = Path(__file__).parents[1] / "examples/ingredients.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["from", "to", "count"])
        writer.writerows((*pair, count) for pair, count in counts.most_common())


if __name__ == "__main__":
    main()
