"""Work that would be done again for test after test, with the same result. Each process of the tests does it once."""

import gc
import logging
import os
from functools import cache, lru_cache
from gc import freeze

import jinja2
from sphinx import theming
from sphinx.jinja2glue import BuiltinTemplateLoader
from sphinx.search.en import SearchEnglish


def share_compiled_templates():
    """Half of a small build is spent on compiling its theme. Jinja reuses one only if its source is the same."""
    start = BuiltinTemplateLoader.init

    def start_with_cache(loader, *arguments, **options):
        start(loader, *arguments, **options)
        loader.environment.bytecode_cache = jinja2.FileSystemBytecodeCache(os.environ["RDF_TEST_TEMPLATES"])

    def render_with_cache(loader, source, context):
        """A theme's static files have no name by which Jinja could find them again."""
        environment = loader.environment
        bucket = environment.bytecode_cache.get_bucket(environment, source, None, source)
        if bucket.code is None:
            bucket.code = environment.compile(source)
            environment.bytecode_cache.set_bucket(bucket)
        return jinja2.Template.from_code(environment, bucket.code, environment.make_globals(None)).render(context)

    BuiltinTemplateLoader.init = start_with_cache
    BuiltinTemplateLoader.render_string = render_with_cache


def share_sphinxs_lookups():
    """Each build would ask every installed package for its themes, and each page find the stems of the same words."""
    theming.entry_points = cache(theming.entry_points)
    SearchEnglish.stem = staticmethod(cache(SearchEnglish({}).stem))
    logging.disable(logging.DEBUG)  # A build makes hundreds of such records, only to throw them away.


def keep_the_collector_from_what_is_loaded():
    """It would go through all the libraries and all the tests, again and again."""
    gc.collect()
    freeze()
    gc.set_threshold(50_000)
    # A build freezes what it finds and thaws everything at its end, which would undo this.
    gc.freeze = gc.unfreeze = lambda: None


def share_loaded_shapes():
    """Most of a small audit is spent on loading the guidelines' shapes. They are reused if every setting is equal."""
    from rdf_examples.project import loading

    load, latest = loading.Criteria, []

    def load_once(settings):
        if not latest or latest[0] != settings:
            latest[:] = settings, load(settings)
        return latest[1]

    loading.Criteria = load_once
    loading.Analyser = lru_cache(maxsize=1)(loading.Analyser)
