#!/bin/sh
gitea admin auth add-oauth --name crosslogin --provider openidConnect \
    --auto-discover-url https://login.example/.well-known/openid-configuration \
    --key gitea --secret "$(cat secrets/gitea)" --scopes email --scopes profile \
    --group-claim-name groups --admin-group admins
