#!/usr/bin/env python3
"""families.py tuning|held-out FOLDER: writes packing, covering and partitioning problems.

Each is an instance file, in two sizes. FOLDER/reference.tsv lists them. The engine may be tuned on
the first set. The second is only ever raced, so that it shows what happens on problems not seen.
"""
import itertools
import json
import math
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from random import Random
from typing import Any

Point = tuple[float, float]


class Instance:
    """A vertex has capacity 1 unless it is given a rule."""

    def __init__(self) -> None:
        self.edges: list[dict[str, Any]] = []
        self.rules: dict[str, Any] = {}

    def add(self, vertices: Iterable[str], weight: int, sizes: dict[str, int] | None = None) -> None:
        for vertex, size in (sizes or {}).items():
            self.rules[vertex]["sizes"][str(len(self.edges))] = size
        self.edges.append({"vertices": [*vertices, *(sizes or {})], "weight": weight})

    def budget(self, vertex: str, most: int) -> None:
        self.rules[vertex] = {"kind": "knapsack", "budget": most, "sizes": {}}

    def count(self, vertex: str, least: int, most: int) -> None:
        self.rules[vertex] = {"kind": "capacity", "limit": most, "least": least}

    def need(self, prefix: str, least: Callable[[str], int], is_exact: bool = False) -> None:
        """Of each vertex so far whose name has the prefix."""
        for vertex, degree in Counter(v for edge in self.edges for v in edge["vertices"]).items():
            if vertex.startswith(prefix):
                wanted = min(least(vertex), degree)
                self.count(vertex, wanted, wanted if is_exact else degree)

    def partition(self, prefix: str) -> None:
        self.need(prefix, lambda _: 1, is_exact=True)


def points(random: Random, count: int) -> list[Point]:
    return [(100 * random.random(), 100 * random.random()) for _ in range(count)]


def three_index_assignment(random: Random, made: Instance, size: int) -> None:
    n = (22, 40)[size]
    for i, j, k in itertools.product(range(n), repeat=3):
        made.add([f"a{i}", f"b{j}", f"c{k}"], -random.randint(1, 1000))
    made.partition("")


def facility_location(random: Random, made: Instance, size: int) -> None:
    """A closed site saves its cost, and fills its budget."""
    sites, clients = points(random, (12, 25)[size]), points(random, (50, 120)[size])
    demands = [random.randint(5, 35) for _ in clients]
    for i, site in enumerate(sites):
        room = int(sum(demands) / len(sites) * random.uniform(2, 4))
        made.budget(f"s{i}", room)
        made.add([], int(60 * math.sqrt(room)), {f"s{i}": room})
        for j, client in enumerate(clients):
            made.add([f"c{j}"], -int(math.dist(site, client) * demands[j] / 10), {f"s{i}": demands[j]})
    made.partition("c")


def bin_packing(random: Random, made: Instance, size: int) -> None:
    items = [random.randint(20, 100) for _ in range((40, 100)[size])]
    for b in range(sum(items) // 150 + 4):
        made.budget(f"b{b}", 150)
        made.add([], 1, {f"b{b}": 150})
        for i, item in enumerate(items):
            made.add([f"i{i}"], 0, {f"b{b}": item})
    made.partition("i")


def dominating_set(random: Random, made: Instance, size: int) -> None:
    towns = points(random, (600, 2500)[size])
    for town in towns:
        made.add([f"t{i}" for i, other in enumerate(towns) if math.dist(town, other) < (9, 4.5)[size]], -1)
    made.need("t", lambda _: 1)


def multicover(random: Random, made: Instance, size: int) -> None:
    rows = (80, 300)[size]
    for _ in range(8 * rows):
        members = random.sample(range(rows), random.randint(3, 10))
        made.add([f"r{r}" for r in members], -10 * len(members) - random.randint(1, 40))
    made.need("r", lambda _: random.randint(1, 4))


def unsplittable_flow(random: Random, made: Instance, size: int) -> None:
    """Each request may take one of a few shortest paths through a grid."""
    side = (5, 8)[size]
    for request in range((80, 300)[size]):
        x, y, far_x, far_y = (random.randrange(side) for _ in range(4))
        demand = random.randint(5, 40)
        steps = [(1 if far_x > x else -1, 0)] * abs(far_x - x) + [(0, 1 if far_y > y else -1)] * abs(far_y - y)
        profit = demand * 3 + random.randint(0, 60)
        for path in sorted({tuple(random.sample(steps, len(steps))) for _ in range(5)}):
            corners = list(itertools.accumulate(path, lambda a, b: (a[0] + b[0], a[1] + b[1]), initial=(x, y)))
            links = [f"l{a[0] + b[0]},{a[1] + b[1]}" for a, b in itertools.pairwise(corners)]
            for link in set(links) - set(made.rules):
                made.budget(link, 100)
            made.add([f"r{request}"], profit, dict.fromkeys(links, demand))


def maximal_covering(random: Random, made: Instance, size: int) -> None:
    """So many sites open, and each town that none reaches costs its people."""
    towns = points(random, (400, 1500)[size])
    for site in towns[::2]:
        made.add(["open", *(f"t{i}" for i, town in enumerate(towns) if math.dist(site, town) < (11, 7)[size])], 0)
    for i in range(len(towns)):
        made.add([f"t{i}"], -random.randint(1, 100))
    made.need("t", lambda _: 1)
    made.count("open", 0, (22, 55)[size])


def clustering(random: Random, made: Instance, size: int) -> None:
    """A partition into groups, each of which costs its diameter and a constant."""
    towns = points(random, (45, 120)[size])
    for _ in range((4000, 20000)[size]):
        centre = random.choice(towns)
        near = sorted(range(len(towns)), key=lambda i: math.dist(centre, towns[i]))[:18]
        group = random.sample(near, random.randint(3, 10))
        width = max(math.dist(towns[i], towns[j]) for i, j in itertools.combinations(group, 2))
        made.add([f"t{i}" for i in group], -int(400 + 10 * width))
    for i in range(len(towns)):
        made.add([f"t{i}"], -600)
    made.partition("t")


def colouring(random: Random, made: Instance, size: int) -> None:
    """The least sum of colours."""
    n, colours = ((35, 9), (90, 14))[size]
    links = [pair for pair in itertools.combinations(range(n), 2) if random.random() < 0.25]
    for v, c in itertools.product(range(n), range(colours)):
        made.add([f"v{v}", *(f"l{i},{c}" for i, link in enumerate(links) if v in link)], -c - 1)
    made.partition("v")


def vehicle_routes(random: Random, made: Instance, size: int) -> None:
    stops = points(random, (50, 150)[size])
    loads = [random.randint(5, 30) for _ in stops]
    for first in itertools.islice(itertools.cycle(range(len(stops))), (5000, 25000)[size]):
        route, room = [first], random.randint(20, 120) - loads[first]
        while room > 0:
            others = (i for i in range(len(stops)) if i not in route)
            route.append(random.choice(sorted(others, key=lambda i: math.dist(stops[route[-1]], stops[i]))[:5]))
            room -= loads[route[-1]]
        tour = [(50.0, 50.0), *(stops[i] for i in route), (50.0, 50.0)]
        made.add([f"s{i}" for i in route], -int(10 * sum(math.dist(a, b) for a, b in itertools.pairwise(tour))))
    for i, stop in enumerate(stops):
        made.add([f"s{i}"], -int(20 * math.dist(stop, (50, 50))))
    made.partition("s")


def latin_square(random: Random, made: Instance, size: int) -> None:
    n = (8, 14)[size]
    for i, j, k in itertools.product(range(n), repeat=3):
        made.add([f"a{i},{j}", f"b{i},{k}", f"c{j},{k}"], random.randint(1, 100))
    made.partition("")


def tiling(random: Random, made: Instance, size: int) -> None:
    """The most of a floor with holes that tiles of five cells can cover."""
    side = (12, 24)[size]
    floor = {cell for cell in itertools.product(range(side), repeat=2) if random.random() > 0.08}
    for shape in ([(0, 0), (0, 1), (0, 2), (0, 3), (1, 1)], [(0, 0), (0, 1), (0, 2), (1, 1), (2, 1)]):
        for _ in range(4):
            shape = [(-y, x) for x, y in shape]
            for a, b in sorted(floor):
                if all((a + x, b + y) in floor for x, y in shape):
                    made.add([f"c{a + x},{b + y}" for x, y in shape], 1)


def p_median(random: Random, made: Instance, size: int) -> None:
    """An edge closes a site, and shares a vertex with each client's use of it."""
    sites, clients = points(random, (30, 70)[size]), points(random, (60, 150)[size])
    for i, site in enumerate(sites):
        made.add(["closed", *(f"u{i},{j}" for j in range(len(clients)))], 0)
        for j, client in enumerate(clients):
            made.add([f"c{j}", f"u{i},{j}"], -int(math.dist(site, client) * random.uniform(1, 3)))
    made.partition("c")
    made.count("closed", len(sites) - 7, len(sites))


def staffing(random: Random, made: Instance, size: int) -> None:
    """Each worker takes one weekly pattern of shifts, and each shift needs so many."""
    workers = (20, 60)[size]
    for worker in range(workers):
        for _ in range(60):
            shifts = [f"s{day},{random.randrange(3)}" for day in random.sample(range(14), 9)]
            made.add([f"w{worker}", *shifts], -random.randint(1, 50))
    made.need("s", lambda _: round(workers * 9 / 42 * random.uniform(0.75, 1.05)))


def multiple_knapsack(random: Random, made: Instance, size: int) -> None:
    bags, count = ((6, 50), (25, 200))[size]
    items = [random.randint(10, 1000) for _ in range(count)]
    for bag in range(bags):
        made.budget(f"b{bag}", int(sum(items) / bags * random.uniform(0.4, 0.6)))
    for i, item in enumerate(items):
        profit = max(1, item + random.randint(-100, 100))
        for bag in range(bags):
            made.add([f"i{i}"], profit, {f"b{bag}": item})


def machine_scheduling(random: Random, made: Instance, size: int) -> None:
    """The least weighted sum of ends on one machine, by a column for each job and start."""
    lengths = [random.randint(1, 10) for _ in range((25, 50)[size])]
    for j, length in enumerate(lengths):
        release, urgency = random.randrange(sum(lengths) // 2), random.randint(1, 10)
        for start in range(release, sum(lengths) * 5 // 4):
            made.add([f"j{j}", *(f"t{t}" for t in range(start, start + length))], -urgency * (start + length - release))
    made.partition("j")


def weighted_cover(random: Random, made: Instance, size: int) -> None:
    rows, columns = ((200, 1000), (400, 4000))[size]
    for _ in range(columns):
        made.add([f"r{r}" for r in random.sample(range(rows), random.randint(5, 13))], -random.randint(1, 100))
    made.need("r", lambda _: 1)


def hitting_set(random: Random, made: Instance, size: int) -> None:
    """Far more rows than columns: the fewest points that meet every group of near ones."""
    towns = points(random, (70, 110)[size])
    groups = []
    for _ in range((1000, 3000)[size]):
        centre = random.choice(towns)
        near = sorted(range(len(towns)), key=lambda i: math.dist(centre, towns[i]))[:30]
        groups.append(random.sample(near, random.randint(6, 14)))
    for i in range(len(towns)):
        made.add([f"g{g}" for g, group in enumerate(groups) if i in group], -1)
    made.need("g", lambda _: 1)


def auction(random: Random, made: Instance, size: int) -> None:
    """Bids on near lots. A bidder wins one at most."""
    lots = points(random, (100, 200)[size])
    worth = [random.randint(20, 100) for _ in lots]
    for bidder in range((150, 300)[size]):
        centre = random.choice(lots)
        near = sorted(range(len(lots)), key=lambda i: math.dist(centre, lots[i]))[:25]
        for _ in range(4):
            bundle = random.sample(near, random.randint(2, 9))
            price = sum(worth[i] for i in bundle) * random.uniform(0.8, 1.3) + 10 * len(bundle) ** 1.2
            made.add([f"b{bidder}", *(f"l{i}" for i in bundle)], int(price))


def sparse_stable_set(random: Random, made: Instance, size: int) -> None:
    n = (200, 500)[size]
    towns = points(random, n)
    links = [(i, j) for i, j in itertools.combinations(range(n), 2)
             if math.dist(towns[i], towns[j]) < 300 / math.sqrt(n) and random.random() < 0.4]
    for v in range(n):
        made.add([f"v{v}", *(f"l{k}" for k, link in enumerate(links) if v in link)], random.randint(10, 30))


def temporal_knapsack(random: Random, made: Instance, size: int) -> None:
    hours = (40, 150)[size]
    for hour in range(hours):
        made.budget(f"h{hour}", 100)
    for _ in range(8 * hours):
        start, length, demand = random.randrange(hours), random.randint(1, 8), random.randint(5, 50)
        used = [f"h{hour}" for hour in range(start, min(start + length, hours))]
        made.add([], int(demand * len(used) * random.uniform(0.7, 1.3)), dict.fromkeys(used, demand))


def portfolio(random: Random, made: Instance, size: int) -> None:
    """One variant of each project, within a few budgets."""
    projects, budgets = ((60, 4), (1500, 2))[size]
    for b in range(budgets):
        made.budget(f"b{b}", 380 * projects)
    for project, _ in itertools.product(range(projects), range(5)):
        sizes = {f"b{b}": random.randint(1, 1000) for b in range(budgets)}
        made.add([f"p{project}"], sum(sizes.values()) // budgets + random.randint(1, 300), sizes)
    made.partition("p")


def tournament(random: Random, made: Instance, size: int) -> None:
    """Each two teams meet once, and each team plays in every round."""
    teams = (8, 12)[size]
    for (a, b), day in itertools.product(itertools.combinations(range(teams), 2), range(teams - 1)):
        made.add([f"m{a},{b}", f"t{a},{day}", f"t{b},{day}"], -random.randint(1, 20))
    made.partition("")


def triangle_packing(random: Random, made: Instance, size: int) -> None:
    n = (40, 90)[size]
    links = {pair for pair in itertools.combinations(range(n), 2) if random.random() < 2.1 / math.sqrt(n)}
    for corners in itertools.combinations(range(n), 3):
        if all(pair in links for pair in itertools.combinations(corners, 2)):
            made.add([f"l{a},{b}" for a, b in itertools.combinations(corners, 2)], random.randint(5, 9))


def project_scheduling(random: Random, made: Instance, size: int) -> None:
    """Jobs share two resources, and each pays for its delay."""
    jobs, hours = ((14, 40), (30, 70))[size]
    for resource, hour in itertools.product(range(2), range(hours)):
        made.budget(f"r{resource},{hour}", 12)
    for job in range(jobs):
        length, urgency, use = random.randint(1, 6), random.randint(1, 9), [random.randint(1, 8) for _ in range(2)]
        for start in range(random.randrange(hours // 3), hours - length):
            made.add([f"j{job}"], -urgency * start,
                     {f"r{r},{hour}": use[r] for r in range(2) for hour in range(start, start + length)})
    made.partition("j")


def timetable(random: Random, made: Instance, size: int) -> None:
    """Each course meets so many times, on different days, with no clash of teacher or class."""
    classes = (6, 16)[size]
    for course in range(7 * classes):
        teacher, groups = random.randrange(3 * classes), {course % classes, random.randrange(6 * classes)}
        for day, hour in itertools.product(range(5), range(6)):
            made.add([f"c{course}", f"d{course},{day}", f"t{teacher},{day},{hour}", f"h{day},{hour}",
                      *(f"g{group},{day},{hour}" for group in groups)], -random.randint(0, 9) - hour)
    made.need("c", lambda _: random.randint(2, 3), is_exact=True)
    for day, hour in itertools.product(range(5), range(6)):
        made.count(f"h{day},{hour}", 0, 2 * classes // 3 + 1)


SETS = {"tuning": [three_index_assignment, facility_location, bin_packing, dominating_set, multicover,
                   unsplittable_flow, maximal_covering, clustering, weighted_cover, hitting_set, auction,
                   sparse_stable_set, temporal_knapsack, portfolio, tournament, triangle_packing,
                   project_scheduling, timetable],
        "held-out": [colouring, vehicle_routes, latin_square, tiling, p_median, staffing, multiple_knapsack,
                     machine_scheduling]}


def main() -> None:
    if len(sys.argv) != 3 or sys.argv[1] not in SETS:
        sys.exit(__doc__)
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    listed = ["family\targuments"]
    for family, size in itertools.product(SETS[sys.argv[1]], range(2)):
        made, name = Instance(), f"{family.__name__}-{size + 1}.json"
        family(Random(name), made, size)
        (folder / name).write_text(json.dumps({
            "format": "lodis-instance", "version": 2, "default": {"kind": "capacity", "limit": 1},
            "vertices": made.rules, "edges": made.edges}))
        listed.append(f"{family.__name__}\tsolve {name}")
    (folder / "reference.tsv").write_text("\n".join(listed) + "\n")


if __name__ == "__main__":
    main()
