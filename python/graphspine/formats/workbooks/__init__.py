"""The .xlsx container, which knows nothing of what a table means.

`reading` turns a sheet into delimited text, with the help of `parsing`. `writing` stores rows.
"""
