"""Each way in which sound data departs from the guidelines: what is counted, how it departs, and how to migrate."""

_TOP_RANGE = "make the Ranges in a TopRange members of the Work, move their Proxies there, and delete it"
_BYTES = (
    "File",
    "described separately from the binary",
    "store the bytes at the File's own IRI, as an ldp:NonRDFSource, and put its statements at fcr:metadata",
)
_ONE_WAY = ("Proxy", "linked in one direction only", "state both iana:next and iana:prev")
_UNLABELLED = ("Range", "with no label", "give each of them an rdfs:label")
_UNTYPED_FILE = ("File", "not typed pcdm:File", "add that type")
_QUIRK = "leave it while you use that software, and correct it when you migrate"
_MAPPING = "leave it, or correct Islandora's RDF mapping and reindex"

# Where a rule states the guideline, the key is its id.
DEPARTURES = {
    "work-type": ("Work", "not typed pcdmworks:Work", "add that type, and keep the existing types"),
    "work-description": (
        "Work",
        "without the mandatory description",
        "add the missing properties, or pass your own description.csv to --shapes",
    ),
    "work-parent": ("Work", "in no Collection", "make each Work a member of a Collection or of another Work"),
    "work-member": (
        "Work",
        "with no Object as a member",
        "put its Files in a FileSet, and make the FileSet a member of the Work",
    ),
    "collection-parent-or-member": (
        "Collection",
        "with no parent and no member",
        "give each of them a member, or delete it",
    ),
    "fileset-type": ("page", "not typed pcdmworks:FileSet", "add that type, and keep the existing types"),
    "page-object": ("Object", "between a Work and its FileSets", "let the Work hold and order the FileSets themselves"),
    "no-file": (
        "page",
        "with no File",
        "add one, or make it an sc:Canvas with a size; until then the Work has no manifest",
    ),
    "no-order": (
        "Work",
        "whose pages have no order",
        "give each page a Proxy, or pass the property that numbers the pages to --order-by",
    ),
    "numbered-pages": (
        "Work",
        "ordered by numbers on the pages",
        "give each page a Proxy, and link the Proxies in the order of the numbers",
    ),
    "members-by-order": (
        "aggregation",
        "whose members are linked only through Proxies",
        "link to each member with pcdm:hasMember",
    ),
    "alternate-order": (
        "AlternateOrder",
        "beside the reading order",
        "replace each of them with a Range that has its own Proxies",
    ),
    "proxy-type": ("Proxy", "not typed ore:Proxy", "add that type"),
    "proxy-in-aggregation": ("Proxy", "with no ore:proxyIn", "add ore:proxyIn, to name the Work or Collection"),
    "proxy-prev": _ONE_WAY,
    "proxy-next": _ONE_WAY,
    "range-not-top": ("TopRange", "around a table of contents", _TOP_RANGE),
    "range-parent": ("Range", "in a TopRange", _TOP_RANGE),
    "range-label": _UNLABELLED,
    "range-ordered-label": _UNLABELLED,
    "file-type": _UNTYPED_FILE,
    "file-states-type": _UNTYPED_FILE,
    "file-one-binary": _BYTES,
    "link-to-bytes": _BYTES,
    "collection-no-files": (
        "Collection",
        "with Files, such as a cover",
        "put the Files in an Object, and link it with pcdm:hasRelatedObject",
    ),
    "hyrax-habits": ("resource", "with rights or another link as text, which Hyrax always writes", _QUIRK),
    "valkyrie-habits": ("resource", "with dcterms:id or a link as text, which Valkyrie always writes", _QUIRK),
    "islandora-habits": ("resource", "with rdf:label or another mistake in Islandora's default mapping", _MAPPING),
    "fedora-3-migration": (
        "resource",
        "with premis:formatDesignation, which Fedora's migration tool writes but PREMIS does not define",
        "leave it, or give the format as dcterms:conformsTo",
    ),
}
