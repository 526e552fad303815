"""When Theorem 1 is sufficient."""

from mtp_core.schemes.scheme import Scheme


def agreement_suffices(scheme: Scheme) -> bool:
    """Whether all equality margins that agree have a plan, at any sizes and with no cell forbidden.

    By Vorob'ev's theorem that is so exactly when the kept sets form an acyclic hypergraph. Graham's
    elimination tests it: take away a set whose indices shared with the others all lie in one of them, until
    one set is left.

    >>> agreement_suffices(Scheme.parse("12 13 23")), agreement_suffices(Scheme.parse("1 2 3"))
    (True, False)
    """
    left = set(scheme.kept)
    while len(left) > 1:
        for kept in left:
            others = left - {kept}
            shared = kept & frozenset().union(*others)
            if any(shared <= other for other in others):
                left = others
                break
        else:
            return False
    return True
