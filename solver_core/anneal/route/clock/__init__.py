"""Routes with rests or traffic, in which a leg's length depends on what came before it.

`pacing` estimates them, for prices. `placing` measures them, with `departure` and `driver`. The plain scorer takes the
pauses that are placed here, and must find the same departure for them.
"""
