"""The work of the calls that a gateway answers itself: functions of messages, run in capped processes."""
