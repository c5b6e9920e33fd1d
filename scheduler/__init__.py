"""What time sets off: due deadlines and the daily clock."""
