"""Access control lists (ACLs): WebAC as Fedora enforces it, and the permissions of Hyrax."""

from rdf_examples import Graph

from ..platforms import fedora, hyrax, valkyrie
from ..vocabulary import ACL, text_of

EVERYONE = "http://xmlns.com/foaf/0.1/Agent"
ACCESS_TO, TO_CLASS, DEFAULT, ACCESS_CONTROL = (
    ACL + name for name in ("accessTo", "accessToClass", "default", "accessControl")
)


class AccessRules:
    """The rules of the data. Each is in a resource's fcr:acl, in a list that acl:accessControl names, or on its own."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        # The rules by the resource whose fcr:acl they are in, by their list, and by the resource that they name.
        self._own, self._listed, self._unlisted = (dict[str, list[str]]() for _ in range(3))
        # The rules that are in no ACL and name no resource.
        self.unattached: list[str] = []
        links = (ACCESS_TO, TO_CLASS, DEFAULT, *(ACL + name for name in ("mode", "agent", "agentClass", "agentGroup")))
        self.all = dict.fromkeys(rule for link in links for found in graph.by_value(link).values() for rule in found)
        for rule in self.all:
            self._file(rule)
        self.exist = bool(self.all or graph.by_value(ACCESS_CONTROL))
        self.are_fedoras_own = len(self.all) == sum(map(fedora.is_in_own_acl, self.all)) > 0

    def _file(self, rule: str) -> None:
        graph, container = self._graph, fedora.container_of(self._graph, rule) or ""
        if fedora.is_in_own_acl(rule):
            # Fedora ignores an untyped rule. We still obey one that was meant to restrict.
            if ACL + "Authorization" in graph.types(rule) or not lets_anyone_read(graph, rule):
                self._own.setdefault(fedora.holder_of_own_acl(rule), []).append(rule)
        elif graph.subjects(ACCESS_CONTROL, container) or hyrax.model_of(graph, container) == hyrax.ACCESS_LIST:
            self._listed.setdefault(container, []).append(rule)
        elif targets := self._targets(rule, ACCESS_TO) | self._targets(rule, DEFAULT):
            for target in targets:
                self._unlisted.setdefault(target, []).append(rule)
        else:
            self.unattached.append(rule)

    def _targets(self, rule: str, link: str) -> set[str]:
        return {fedora.plain(text_of(value)) for value in self._graph.objects(rule, link)}

    def has_own_acl(self, resource: str) -> bool:
        return fedora.plain(resource) in self._own

    def lacks_acl_of(self, resource: str) -> bool:
        return any(acl not in self._listed for acl in self._graph.links(resource, ACCESS_CONTROL))

    def verdict(self, resource: str, holder: str, *, is_its_file: bool = False) -> bool | None:
        """Tell whether the holder's ACLs let the public read a resource, or return None if it has no ACL for it."""
        own, unlisted = self._own.get(fedora.plain(holder), []), self._unlisted.get(fedora.plain(holder), [])
        named = [self._listed.get(acl, []) for acl in self._graph.links(holder, ACCESS_CONTROL)]
        acls = named or ([unlisted] if unlisted else [])
        if holder != resource:
            own = [rule for rule in own if self._graph.objects(rule, DEFAULT)]
            if unlisted and not named and not is_its_file:
                # Without acl:default, such rules can restrict what the holder contains, but cannot open it.
                inherited = [rule for rule in unlisted if self._graph.objects(rule, DEFAULT)]
                acls = [inherited] if inherited or not self.grant(unlisted, holder, holder) else []
        if own:
            acls.append(own)
        return all(self.grant(rules, resource, holder) for rules in acls) if acls else None

    def grant(self, rules: list[str], resource: str, holder: str) -> bool:
        """Tell whether a rule lets the public read a resource. It may name the ACL's holder, or a class of either."""
        names = {fedora.plain(resource), fedora.plain(holder)}
        types = fedora.types_on_server(self._graph, resource) | fedora.types_on_server(self._graph, holder)
        public = (rule for rule in rules if lets_anyone_read(self._graph, rule))
        return any(
            names & self._targets(rule, ACCESS_TO) or types & {*self._graph.links(rule, TO_CLASS)} for rule in public
        )


def fedora_lets_anyone_read(graph: Graph, rule: str) -> bool:
    """Tell whether a rule is for the public in Fedora 5 and later, which know the public only as a class of agents."""
    classes, modes = (map(text_of, graph.objects(rule, ACL + name)) for name in ("agentClass", "mode"))
    return EVERYONE in classes and ACL + "Read" in modes


def lets_anyone_read(graph: Graph, rule: str) -> bool:
    if fedora.is_in_own_acl(rule):
        return fedora_lets_anyone_read(graph, rule)
    modes = set(map(text_of, graph.objects(rule, ACL + "mode")))
    agents = {text_of(agent) for name in ("agent", "agentClass") for agent in graph.objects(rule, ACL + name)}
    if agents & {hyrax.PUBLIC, valkyrie.PUBLIC}:
        # In Hyrax, a group that may edit may read.
        return bool(modes & {ACL + "Read", ACL + "Write", valkyrie.READ, valkyrie.EDIT})
    return EVERYONE in agents and ACL + "Read" in modes
