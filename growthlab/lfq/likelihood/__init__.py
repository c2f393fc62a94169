"""Growth from dated lengths by one likelihood: `gl.lfq.fit`.

The files follow the work, and can be read in this order.

==============  ===========================================================================
estimate.py     `fit` itself: it checks the options, searches, and gives the result
catch.py        The counts, made ready for the likelihood
priors.py       The unknowns, their priors, and what the user knows instead
population.py   The model: the counts to expect for any values of the unknowns
noise.py        How far real counts stray from those expected
posterior.py    The deviance plus the priors' penalty, and the descent to a mode
search.py       Where the descents start, and which model variants are tried
curve.py        From the unknowns to Linf, K and the times of year, in the user's units
evidence.py     How well the lengths show growth, and how far the model may be out
profile.py      The profile of K
limits.py       The intervals
verdicts.py     The warnings and notes
result.py       `LengthFit`
==============  ===========================================================================

In this code a *mode* is a local best of the posterior. The humps of a histogram are *peaks*.
"""
