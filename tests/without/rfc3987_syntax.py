"""On the path of the nbval tests, this hides an optional parser that no notebook needs.

jsonschema would spend two seconds on building it, in pytest and again in each kernel.
"""

raise ImportError
