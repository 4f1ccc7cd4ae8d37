"""Ullah and Pothen's covers on sets, where no tie is left open."""


def first_fit(adjacent, order):
    classes = []
    for v in order:
        if (own := next((each for each in classes if each <= adjacent[v]), None)) is None:
            classes.append(own := set())
        own.add(v)
    return classes


def _to_earlier_classes(adjacent, classes):
    for v in range(len(adjacent)):
        for each in classes:
            if v in each:
                break
            if each & adjacent[v]:
                yield v, each & adjacent[v]


def lzf(adjacent):
    classes = first_fit(adjacent, range(len(adjacent)))
    joined = [{v} | others for v, others in _to_earlier_classes(adjacent, classes)]
    return [each for each in classes if len(each) > 1] + joined


def _augment(adjacent, cliques, edges):
    def admissible(clique):
        return set.intersection(*(adjacent[v] | {v} for v in clique))

    current = [(clique, admissible(clique)) for clique in cliques]
    while edges:
        waiting = []
        for edge in edges:
            if any(edge <= clique for clique in cliques):
                continue
            if found := next((pair for pair in current if edge <= pair[1]), None):
                found[0].update(edge)
                found[1].intersection_update(admissible(edge))
            elif sum(len(held) for _, held in current) <= 2 * sum(map(len, adjacent)):
                cliques.append(set(edge))
                current.append((cliques[-1], admissible(edge)))
            else:
                waiting.append(edge)
        edges, current = waiting, []
    return cliques


def bpa(adjacent):
    edges = [{u, v} for u in range(len(adjacent)) for v in sorted(adjacent[u]) if u < v]
    return _augment(adjacent, [], edges)


def fpa(adjacent):
    classes = first_fit(adjacent, range(len(adjacent)))
    joins = _to_earlier_classes(adjacent, classes)
    edges = [{v, w} for v, others in joins for w in sorted(others)]
    return _augment(adjacent, [each for each in classes if len(each) > 1], edges)


def minimise(cliques, n):
    for v in range(n):
        for clique in (own := [each for each in cliques if v in each]):
            others = [each for each in own if each is not clique and v in each]
            if all(any(w in each for each in others) for w in clique - {v}):
                clique.remove(v)
    return [each for each in cliques if len(each) > 1]
