"""One reader for spreadsheets as people save them, behind the library, panel and command line.

A file becomes a `grid` of cells (`source`), in which `layout` finds the `table`. The `rules`
decide its kind, and its columns get their `roles` from their headings and values. `ages`,
`increments`, `frequencies` and `weights` then make the data, and `doubts` and `outliers` say what
could still change the answer. If the table cannot be read, all the `questions` are asked at once.
"""
