"""One module a command, named after it.

Its docstring is the command's help. ``add_arguments`` declares the arguments that ``run`` takes, and ``run``
returns the exit status. Heavy parts are imported inside ``run``, so that every other command starts quickly.
"""
