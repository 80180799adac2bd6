"""Durable background jobs.

A job is a row, written in the transaction of the change that calls for it. The broker carries
only its id, so a lost message or a killed worker costs time but never the job.
"""
