"""execute-notebook.py IN OUT: validates a notebook, runs it with nbclient in its own folder, and saves it."""

import os
import sys
import warnings

import nbclient
import nbformat

warnings.simplefilter("error", nbformat.warnings.MissingIDFieldWarning)
warnings.simplefilter("error", nbformat.warnings.DuplicateCellId)

source, target = sys.argv[1:]
notebook = nbformat.read(source, as_version=4)
nbformat.validate(notebook)
nbclient.execute(notebook, cwd=os.path.dirname(source))
nbformat.write(notebook, target)
