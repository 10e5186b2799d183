oidc_providers:
  - idp_id: crosslogin
    idp_name: Crosslogin
    issuer: https://login.example
    client_id: synapse
    client_secret_path: secrets/synapse
    scopes: [openid, profile, email]
    backchannel_logout_enabled: true
    user_mapping_provider:
      config:
        localpart_template: "{{ user.preferred_username }}"
        display_name_template: "{{ user.name }}"
        email_template: "{{ user.email }}"
