"""Module."""

# The function is far down, so that its line is not the one that autodoc counts.
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#
#


def b():
    """Do b.

    .. code-block:: turtle

       @prefix foaf: <http://xmlns.com/foaf/0.1/> .
       <a> foaf:name "Caf\u00e9" ;
           a foaf:Nope .
    """
