@instrument gm:viol
c