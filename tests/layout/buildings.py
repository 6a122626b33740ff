"""Architects' models to lay out, and what every proposal has to satisfy."""

import random

import ifc_plomb
from ifc_plomb.ifc.load import load_models
from ifc_plomb.ifc.read import read_network
from ifc_plomb.proposal import propose
from ifc_plomb.settings.project import Settings
from ifc_plomb.terms import MIXER_KINDS, Kind, Medium, Role, Status
from sample_models.scripts.furnishing import SHAPES, place
from tests.support.models import Model

WET_ROOMS = {
    "Salle de bains": ["bath", "washbasin", "shower", "wc", "washing_machine"],
    "Cuisine": ["sink", "dishwasher"],
    "WC": ["wc", "hand_basin"],
}


def room(model, name, x, y, kinds=(), *, width=3.0, depth=3.0, walls=True, space=True, **fields):
    """A room on the latest storey, with fixtures along its wall at `y`."""
    z = model.network.storeys[-1].elevation_m
    if space:
        model.space(name, (x, y), (x + width, y + depth), **fields)
    x1, y1 = x + width, y + depth
    sides = [(x, y - 0.1, x1, y), (x, y1, x1, y1 + 0.1), (x - 0.1, y, x, y1), (x1, y, x1 + 0.1, y1)]
    for left, near, right, far in sides if walls else ():
        model.part("IfcWall", "Mur", (left, near, z), (right, far, z + 2.5))
    for kind in kinds:
        if x + SHAPES[kind].width + 0.1 <= x1:
            place(model, kind, x + 0.1 + SHAPES[kind].width / 2, y, z)
            x += SHAPES[kind].width + 0.1


def cottage():
    """A kitchen and a utility room, under a bathroom and a bedroom. The roof is at 5.6 m."""
    model = Model("Maisonnette")
    model.storey("RDC", 0)
    room(model, "Cuisine", 0, 0, ["sink"])
    room(model, "Cellier", 3.1, 0)
    model.storey("Étage", 2.8)
    room(model, "Salle de bains", 0, 0, ["bath", "washbasin", "wc"])
    room(model, "Chambre", 3.1, 0)
    model.part("IfcRoof", "Toit", (-0.1, -0.1, 5.4), (6.2, 3.1, 5.6))
    return model


def random_building(seed, most_storeys=3, most_bays=3):
    """Rooms on a grid, with or without walls, spaces, shafts, a basement, flats and row houses."""
    dice = random.Random(seed)
    model, bays, rows = Model(f"Bâtiment {seed}"), dice.randint(1, most_bays), dice.randint(1, 2)
    drawn = {"walls": dice.random() < 0.8, "space": dice.random() < 0.85}
    width, depth = dice.uniform(2, 5), dice.uniform(2, 5)
    tenure = dice.choice(["{bay}-{level}", "{bay}", "{level}", None])
    has_shafts = dice.random() < 0.4
    for level in range(dice.choice([0, 0, -1]), dice.randint(1, most_storeys)):
        model.storey("Sous-sol" if level < 0 else f"Niveau {level}", 2.8 * level)
        for bay in range(bays):
            x, dwelling = bay * (width + 1), tenure and "Logement " + tenure.format(bay=bay, level=level)
            if has_shafts and level >= 0:
                room(model, "Gaine technique", x + width + 0.1, 0, width=0.8, depth=0.8, **drawn)
            for row in range(rows):
                name = dice.choice([*WET_ROOMS, *["Chambre"] * bool(row or bay)]) if level >= 0 else "Cave"
                kinds = WET_ROOMS.get(name, [])
                owner = dwelling if level >= 0 else None
                sizes = {"width": width, "depth": depth}
                room(
                    model,
                    name,
                    x,
                    row * (depth + 0.1),
                    dice.sample(kinds, len(kinds)),
                    dwelling=owner,
                    **sizes,
                    **drawn,
                )
    return model


def proposed(source, path, **settings):
    """Lay out the models at `source` into `path`. Returns the result, and the network that `path` holds."""
    chosen = Settings.model_validate(settings)
    chunks, result = propose(load_models(source if isinstance(source, list) else [source]), chosen)
    path.write_bytes(b"".join(chunks))
    return result, read_network(load_models([path]), chosen)[0]


def assert_whole(path, network, **options):
    """Every fixture has its pipes, by ports alone, and `check` finds each pipe large enough."""
    for fixture in network.with_role(Role.FIXTURE):
        wanted = {Medium.COLD_WATER, Medium.WASTE} | (
            {Medium.HOT_WATER} if fixture.kind in MIXER_KINDS else set()
        )
        wanted -= {Kind.TAP: {Medium.WASTE}, Kind.FLOOR_DRAIN: {Medium.COLD_WATER}}.get(fixture.kind, set())
        assert set(network.media_of(fixture.id)) == wanted, fixture.label
    assert not network.inferred_links
    result = ifc_plomb.check(path, **options)
    assert [(p.name, p.reason) for p in result.pipes if p.status is not Status.PASS] == []
    return result
