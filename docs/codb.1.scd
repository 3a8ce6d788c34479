codb(1)
