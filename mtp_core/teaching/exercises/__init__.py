"""Seeded exercises that check their own answers.

A code in a link or on a worksheet must mean the same exercise for ever. Wording may change; a change to
what is drawn from the dice, or in which order, needs a new ``catalogue.VERSION`` beside the old one.
Homework is marked again on another machine, so nothing may rest on which of several optima a solver returns.
"""
