"""For each rule, data that passes it and data that breaks it and nothing else. "#!" marks the line to report."""

DESCRIPTION = 'dc:title "t" ; dc:rights "r" ; dc:format "f" ; dc:type "t" ; dc:publisher "p"'
WORK = f"ex:w a pcdmworks:Work ; {DESCRIPTION}"
WHOLE_WORK = f"{WORK} ; pcdm:memberOf ex:c ; pcdm:hasMember ex:s"
COLLECTION = 'ex:c a pcdm:Collection ; dc:title "t"'
FILE = "ex:f a pcdm:File ; fedora:hasContent ex:bytes"
RANGE = "ex:r a pcdmworks:Range ; pcdm:memberOf ex:w ; pcdm:hasMember ex:page"
DIRECT = "ex:d a ldp:DirectContainer ; ldp:membershipResource ex:w"
INDIRECT = "ex:d a ldp:IndirectContainer ; ldp:membershipResource ex:w ; ldp:hasMemberRelation pcdm:hasMember"


def proxy(number, links="", within="ex:w"):
    return f"ex:p{number} a ore:Proxy ; ore:proxyIn {within} ; ore:proxyFor ex:page{number} ; {links} ."


PAIR = proxy(1, "iana:next ex:p2") + proxy(2, "iana:prev ex:p1")

# The rule, what passes it, then each way to break it.
CASES = {
    "collection-title": [
        'ex:c a pcdm:Collection ; dcterms:title "t" ; pcdm:hasMember ex:w .',
        "ex:c a pcdm:Collection ; #!\n pcdm:hasMember ex:w .",
    ],
    "collection-parent-or-member": [f"{COLLECTION} . ex:w pcdm:memberOf ex:c .", f"{COLLECTION} . #!"],
    "collection-no-files": [
        f"{COLLECTION} ; pcdm:hasMember ex:w .",
        f"{COLLECTION} ; pcdm:hasMember ex:w ;\n pcdm:hasFile ex:f . #!",
        f"{COLLECTION} ; pcdm:hasMember ex:w .\n{FILE} ;\n pcdm:fileOf ex:c . #!",
        f"{COLLECTION} ;\n pcdm:hasMember ex:f . #!\n{FILE} .",
    ],
    "work-parent": [
        f"{WORK} ; pcdm:hasMember ex:s . {COLLECTION} ; pcdm:hasMember ex:w .",
        f"{WORK} ; pcdm:hasMember ex:s . #!",
        f"{WORK} ; pcdm:hasMember ex:s ;\n pcdm:memberOf ex:c . #!\nex:c a pcdm:Object .",
    ],
    "work-description": [
        f"{WORK} ; pcdm:memberOf ex:c ; pcdm:hasMember ex:s .",
        *(
            f"{WORK.replace(term, 'ex:other')} ; pcdm:memberOf ex:c ; pcdm:hasMember ex:s . #!"
            for term in ("dc:title", "dc:rights", "dc:format", "dc:type", "dc:publisher")
        ),
    ],
    "work-member": [
        f"{WORK} ; pcdm:memberOf ex:c . ex:s a pcdm:Object ; pcdm:memberOf ex:w .",
        f"{WORK} ; pcdm:memberOf ex:c . #!",
    ],
    "fileset-file": [f"ex:s a pcdmworks:FileSet . {FILE} ; pcdm:fileOf ex:s .", "ex:s a pcdmworks:FileSet . #!"],
    "file-type": [
        "ex:s pcdm:hasFile ex:f .",
        'ex:s a pcdmworks:FileSet ; pcdm:hasFile ex:f .\nex:f rdfs:label "f" . #!',
        "ex:f a pcdm:Object ; #!\n pcdm:fileOf ex:s .",
    ],
    "file-one-binary": [
        f"{FILE} . ex:g a pcdm:File, ldp:NonRDFSource . ex:h a pcdm:File ; fedora:hasVersions ex:v .",
        "ex:f a pcdm:File . #!",
        f"{FILE} ,\n ex:more . #!",
        'ex:f a pcdm:File ;\n fedora:hasContent "a.tif" . #!',
    ],
    "file-one-object": [
        f"{FILE} ; pcdm:fileOf ex:s . ex:s pcdm:hasFile ex:f .",
        f"{FILE} ; pcdm:fileOf ex:s .\nex:t pcdm:hasFile ex:f . #!",
    ],
    "file-states-type": [
        f"{FILE} ; a pcdmuse:ServiceFile, pcdmff:Image .",
        "ex:f a pcdmuse:Transcript ; pcdm:fileOf ex:s ; fedora:hasContent ex:b . #!",
        "ex:f a pcdmff:HTML ; pcdm:fileOf ex:s ; fedora:hasContent ex:b . #!",
    ],
    "proxy-type": [proxy(1), "ex:p a pcdm:Object ; #!\n ore:proxyFor ex:s ; ore:proxyIn ex:w ."],
    "proxy-one-target": [proxy(1), "ex:p a ore:Proxy ; ore:proxyIn ex:w . #!", proxy(1, "\nore:proxyFor ex:b") + "#!"],
    "proxy-in-aggregation": [proxy(1), "ex:p a ore:Proxy ; ore:proxyFor ex:s . #!"],
    "proxy-one-aggregation": [
        PAIR,
        proxy(1, "\nore:proxyIn ex:other") + "#!",
        PAIR + "\nex:p2 ore:proxyIn ex:other . #!",
    ],
    "proxy-one-each-way": [
        PAIR,
        proxy(1, "iana:next ex:p2,\n ex:p3") + "#!\n" + proxy(2, "iana:prev ex:p1") + proxy(3, "iana:prev ex:p1"),
        proxy(1, "iana:prev ex:p2,\n ex:p3") + "#!",
    ],
    "proxy-links-proxies": [
        proxy(1, "iana:next ex:mentioned"),
        proxy(1, "\niana:next ex:s") + "#!\nex:s a pcdm:Object .",
        proxy(1, "\niana:next ex:s") + "#!\nex:s a pcdm:Object ." + proxy(2, "iana:prev ex:p1"),
        proxy(1, '\niana:prev "p0"') + "#!",
    ],
    "proxy-same-aggregation": [
        PAIR,
        proxy(1, "iana:prev ex:p0 ;\niana:next ex:p2") + "#!\n" + proxy(2, "\niana:prev ex:p1", "ex:other") + "#!",
    ],
    "proxy-not-for-file": [proxy(1), f"{FILE} .\nex:p a ore:Proxy ; ore:proxyIn ex:w ;\n ore:proxyFor ex:f . #!"],
    "proxy-no-loop": [
        proxy(1, "iana:next ex:p2") + proxy(2, "iana:prev ex:p1 ; iana:next ex:p3") + proxy(3, "iana:prev ex:p2"),
        proxy(1, "iana:prev ex:p1 ;\n iana:next ex:p1") + "#!",
        "\n".join(proxy(n, f"iana:prev ex:p{(n - 1) % 3} ;\n iana:next ex:p{(n + 1) % 3}") for n in range(3)) + "#!",
    ],
    "proxy-neighbours-agree": [
        PAIR,
        proxy(1, "\niana:next ex:p2") + "#!\n" + proxy(2, "iana:prev ex:p0"),
        proxy(1, "iana:next ex:p3")
        + "#!\n"
        + proxy(2, "iana:prev ex:p1 ; iana:next ex:p3")
        + proxy(3, "iana:prev ex:p2"),
        proxy(1, "iana:next ex:p3") + "\n" + proxy(2, "\niana:prev ex:p1") + "#!",
    ],
    "proxy-prev": [PAIR, proxy(1, "iana:next ex:p2") + "\n" + proxy(2) + "#!"],
    "proxy-next": [PAIR, proxy(1) + "#!\n" + proxy(2, "iana:prev ex:p1")],
    "range-parent": [
        f'{RANGE} ; rdfs:label "r" ; pcdm:hasMember ex:q .'
        'ex:q a pcdmworks:Range ; dc:title "q" ; pcdm:hasMember ex:s .',
        'ex:r a pcdmworks:Range ; rdfs:label "r" ; pcdm:hasMember ex:s . #!',
    ],
    "range-member": [
        f'{RANGE} ; rdfs:label "r" .',
        'ex:r a pcdmworks:Range ; rdfs:label "r" ; pcdm:memberOf ex:w . #!',
    ],
    "range-ordered-label": [
        f'{RANGE} ; rdfs:label "r" . ex:p a ore:Proxy ; ore:proxyIn ex:w ; ore:proxyFor ex:r .',
        f"{RANGE} . #!\nex:p a ore:Proxy ; ore:proxyIn ex:w ; ore:proxyFor ex:r .",
    ],
    "range-ordered-by-proxies": [f'{RANGE} ; rdfs:label "r" .', f'{RANGE} ; rdfs:label "r" ;\n iana:next ex:q . #!'],
    "range-label": [f'{RANGE} ; skos:prefLabel "r" .', f"{RANGE} . #!"],
    "range-not-top": [f'{RANGE} ; rdfs:label "r" .', "ex:r a pcdmworks:TopRange . #!"],
    "container-membership-resource": [
        f"{DIRECT} ; ldp:hasMemberRelation pcdm:hasMember .",
        "ex:d a ldp:DirectContainer ; ldp:hasMemberRelation pcdm:hasMember . #!",
        f"{DIRECT} ,\n ex:other ; #!\n ldp:hasMemberRelation pcdm:hasMember .",
    ],
    "container-one-relation": [
        f"{DIRECT} ; ldp:isMemberOfRelation ore:proxyIn .",
        f"{DIRECT} . #!",
        f"{DIRECT} ; ldp:hasMemberRelation pcdm:hasMember ;\n ldp:isMemberOfRelation pcdm:memberOf . #!",
        f"{DIRECT} ;\n ldp:hasMemberRelation ex:p ; #!\n ldp:isMemberOfRelation ex:p .",
    ],
    "container-inserted-content": [f"{INDIRECT} ; ldp:insertedContentRelation ore:proxyFor .", f"{INDIRECT} . #!"],
    "collection-values": [
        f"{COLLECTION} ; pcdm:hasMember ex:w ; iana:first ex:p1 ; iana:last ex:p2 . ex:w a pcdm:Object . {PAIR}",
        f"{COLLECTION} ; pcdm:hasMember ex:w ; iana:first ex:p1,\n ex:p2 . #!",
        f"{COLLECTION} ;\n pcdm:hasMember ex:w . #!\nex:w a foaf:Person .",
    ],
    "work-values": [
        f'{WHOLE_WORK} ; sc:presentationDate "1887-03-01"^^xsd:date ; iana:first ex:p1 . {PAIR}',
        f'{WHOLE_WORK} ;\n sc:presentationDate "Spring" . #!',
        f"{WHOLE_WORK} ;\n iana:first ex:s . #!\nex:s a pcdm:Object .",
    ],
    "work-description-values": [
        f"{WHOLE_WORK} ; dc:publisher ex:library .",
        f"{WHOLE_WORK} ;\n dc:title ex:title . #!",
    ],
    "fileset-values": [
        "ex:s a pcdmworks:FileSet ; pcdm:hasFile ex:f ; sc:viewingHint sc:nonPagedHint .",
        'ex:s a pcdmworks:FileSet ; pcdm:hasFile ex:f ;\n sc:viewingHint "non-paged" . #!',
    ],
    "file-values": [
        f'{FILE} ; ebucore:width 600 ; ebucore:height "800" ; ebucore:duration "PT3M"^^xsd:duration .',
        *(f"{FILE} ;\n ebucore:width {width} . #!" for width in ("0", "-1", "1.5", '"600 px"', "600, 800")),
    ],
    "range-values": [f'{RANGE} ; rdfs:label "r"@en .', f"{RANGE} ;\n dc:title ex:label . #!"],
    "proxy-values": [
        proxy(1) + "ex:page1 a pcdm:Object .",
        "ex:p a ore:Proxy ; ore:proxyIn ex:w ;\n ore:proxyFor ex:s . #!\nex:s a foaf:Person .",
    ],
}
