"""Turn the data's access rules into Fedora's ACLs, and refuse the data if Fedora would not enforce them."""

from datetime import datetime

from ..model.access import Access
from ..model.access_rules import ACCESS_TO, DEFAULT, EVERYONE, fedora_lets_anyone_read
from ..vocabulary import ACL, BINARY, RDF_TYPE, text_of, with_ancestors
from .descriptions import Descriptions
from .layout import Layout, name_of
from .resources import ACCESS_LIST, Resource

_STORABLE = {ACCESS_TO, DEFAULT, ACL + "agent", ACL + "agentClass", ACL + "agentGroup", ACL + "mode"}
_AGENT_CLASSES = {EVERYONE, ACL + "AuthenticatedAgent"}


class AccessLists:
    def __init__(self, layout: Layout, descriptions: Descriptions) -> None:
        self._layout, self._graph, self._descriptions = layout, layout.graph, descriptions
        self._name = layout.repository.context.name
        # By the IRI of the resource whose ACL they go into.
        self._rules: dict[str, list[str]] = {}
        self._iri_at = {resource.address: iri for iri, resource in layout.placed.items()}

    def add_all(self, now: datetime) -> None:
        layout, graph, faults_before = self._layout, self._graph, len(self._layout.faults)
        for iri in graph.resources():
            terms = [predicate for predicate in graph.properties(iri) if predicate.startswith(ACL)]
            if (terms or ACL + "Authorization" in graph.types(iri)) and self._is_storable(iri, terms):
                for holder in graph.links(iri, ACCESS_TO):
                    self._rules.setdefault(holder, []).append(iri)
        for holder in self._rules:
            self._add(holder)
        self._protect_versions()
        if len(layout.faults) == faults_before:
            self._refuse_exposed(Access(layout.repository, now, has_default_acl=True))

    def _is_storable(self, rule: str, terms: list[str]) -> bool:
        graph, name = self._graph, self._name
        targets = {text_of(value) for value in graph.objects(rule, ACCESS_TO)}
        classes = {text_of(value) for value in graph.objects(rule, ACL + "agentClass")}
        if others := sorted(set(terms) - _STORABLE):
            problem, hint = f"has {name(others[0])}", "write rules that name each resource with acl:accessTo"
        elif not targets or not targets.issuperset(map(text_of, graph.objects(rule, DEFAULT))):
            problem, hint = "lacks an acl:accessTo", "Fedora needs one for each resource, even beside acl:default"
        elif absent := sorted(targets.difference(self._layout.placed.keys() & graph.links(rule, ACCESS_TO))):
            problem = f"is about {name(absent[0])}, which is not among the resources to store"
            hint = "give the IRI of a Collection, a Work, a page or a File in the data"
        elif classes - _AGENT_CLASSES or EVERYONE in map(text_of, graph.objects(rule, ACL + "agent")):
            problem = "names its agents in a way that Fedora ignores"
            hint = "use acl:agentClass for foaf:Agent and acl:AuthenticatedAgent, and acl:agent for an account"
        elif any(map(graph.describes, graph.links(rule, ACL + "agentGroup"))):
            problem, hint = (
                "names a group that the data describes",
                "store the group first, and link to its URL in Fedora",
            )
        else:
            return True
        self._layout.refuse(rule, f"has access statements that cannot be stored: it {problem}", hint)
        return False

    def _add(self, holder: str) -> None:
        layout, rules = self._layout, self._layout.repository.sorted(self._rules[holder])
        resource, part = layout.placed[holder], layout.part_of[holder]
        part.access_lists.append(self._access_list(resource, rules, holder))
        if not any(map(self._lets_anyone_read, rules)):
            part.restricted.append(resource.address)
            if resource.model != BINARY:
                self._refuse_open_contents(holder)

    def _protect_versions(self) -> None:
        """Give each resource that inherits a restriction a copy of it, since its versions inherit no ACL."""
        for part in self._layout.parts:
            for resource in part.resources:
                if self._iri_at.get(resource.address) not in self._rules:
                    holder, rules = self._rules_in_force(resource)
                    if rules and not any(map(self._lets_anyone_read, rules)):
                        part.access_lists.append(self._access_list(resource, rules, holder))

    def _access_list(self, resource: Resource, rules: list[str], holder: str) -> Resource:
        """Return an ACL for a resource, with rules that the data gives to `holder`."""
        acl = Resource(f"{resource.address}/fcr:acl", ACCESS_LIST)
        for number, rule in enumerate(rules, 1):
            # The number keeps two rules of one name apart. Merged, each agent would get the modes of both.
            address = f"{acl.address}#{number}" + ("" if rule.startswith("_:") else f"-{name_of(rule)}")
            acl.statements += [(address, RDF_TYPE, ACL + "Authorization"), (address, ACCESS_TO, resource.address)]
            acl.statements += [(address, DEFAULT, resource.address)] if self._passes_down(rule, holder) else []
            about = self._descriptions.about(rule, address, f"{address}-")
            acl.statements += [item for item in about if item[1] not in (ACCESS_TO, DEFAULT)]
        return acl

    def _refuse_open_contents(self, holder: str) -> None:
        layout, repository = self._layout, self._layout.repository
        if not any(self._passes_down(rule, holder) for rule in self._rules[holder]):
            hint = f"add acl:default {self._name(holder)} to its rules"
            layout.refuse(holder, "is restricted, but Fedora would let the public read what it contains", hint)
        for member in filter(repository.is_aggregation, repository.members(holder)):
            if member not in self._rules:
                problem = f"would be public, although it is a member of the restricted {self._name(holder)}"
                layout.refuse(member, problem, "members do not inherit an ACL in Fedora, so give it its own rule")

    def _refuse_exposed(self, access: Access) -> None:
        for iri in (*self._layout.placed, *sorted(self._descriptions.embedded)):
            is_fragment = iri not in self._layout.placed and iri.partition("#")[0] in self._layout.placed
            if not is_fragment and (found := access.restriction(iri)) and self._would_be_public(iri):
                hint = "Fedora enforces only access rules, so add an acl:Authorization for those who may read it"
                self._layout.refuse(iri, f"would be public in Fedora, but {found.reason}", found.fix or hint)

    def _would_be_public(self, iri: str) -> bool:
        resource = self._layout.placed.get(iri)
        rules = self._rules_in_force(resource)[1] if resource else []
        return not rules or any(map(self._lets_anyone_read, rules))

    def _rules_in_force(self, resource: Resource) -> tuple[str, list[str]]:
        """Return the IRI of the nearest resource with rules that reach this one, and those rules."""
        for address in with_ancestors(resource.address):
            holder, is_own = self._iri_at.get(address, ""), address == resource.address
            if rules := [rule for rule in self._rules.get(holder, ()) if is_own or self._passes_down(rule, holder)]:
                return holder, self._layout.repository.sorted(rules)
        return "", []

    def _passes_down(self, rule: str, holder: str) -> bool:
        return holder in self._graph.links(rule, DEFAULT)

    def _lets_anyone_read(self, rule: str) -> bool:
        return fedora_lets_anyone_read(self._graph, rule)
