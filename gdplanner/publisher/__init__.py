"""The publisher's settings, and the lock and revision number that guard every plan."""
