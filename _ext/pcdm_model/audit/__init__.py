"""`pcdm-model audit`: is this repository sound?"""
