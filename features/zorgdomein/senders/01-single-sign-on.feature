@sso
Feature: Single sign-on
  The XIS opens ZorgDomein for its user with a GET that carries a signed token. No special headers are needed.

  Source: ZorgDomein, "Security", single sign-on

  @ZD-SSO-01 @must @refused-with-400
  Scenario: The request arrives whole
    Fix: Send a complete HTTP request. If the body is rightly this large, raise --max-body-mb.

    Then the request arrived whole

  @ZD-SSO-02 @must @refused-with-404
  Scenario: The request goes to /jwt-login/
    Fix: Open [base]/jwt-login/?token=[JWT].

    Then the request's path ends in "/jwt-login/"

  @ZD-SSO-03 @must @refused-with-405
  Scenario: The request is a GET
    Source: ZorgDomein, "HTTP specifications", GET requests from a XIS (SSO)
    Fix: Use GET.

    Then the request uses the method GET

  @ZD-SSO-04 @must @refused-with-400
  Scenario: The token is in the address
    Fix: Put the JWT in the query parameter token.

    Then the request's address holds one token

  @ZD-SSO-05 @must @refused-with-400
  Scenario: The token is a JWT
    Fix: Send the compact form: header, claims and signature in base64url, joined by dots.

    Then the sent token is a JWT

  @ZD-SSO-06 @must @refused-with-403
  Scenario: The token is signed with a private key
    Ruling: The algorithm is not published. Any RSA, ECDSA or EdDSA signature is allowed.
    Fix: Sign with RS256, not with a shared secret or with none.

    Then the sent token is signed with a private key

  @ZD-SSO-07 @must @refused-with-403
  Scenario: The signature fits the XIS's public key
    Fix: Sign with the private key whose public half ZorgDomein has.

    Then the sent token's signature fits the XIS's public key

  @ZD-SSO-08 @must @refused-with-403
  Scenario Outline: The token has the claim <claim>
    Ruling: A claim with a dot may be nested in an object, or have the dot in its name. An id may be a number.
    Fix: Add the claim, as a text that is not empty.

    Then the sent token has the claim "<claim>"

    Examples:
      | claim          |
      | iss            |
      | user-id.system |
      | user-id.value  |
      | org-id.system  |
      | org-id.value   |

  @ZD-SSO-09 @must @refused-with-403
  Scenario: A token with a period of validity is used within it
    Source: RFC 7519, "JSON Web Token", 4.1.4 and 4.1.5
    Ruling: The clocks may differ by a minute.
    Fix: Give exp and nbf in seconds since 1970, and make a new token for each sign-on.

    Then the sent token is valid at this moment

  @ZD-SSO-10 @should
  Scenario: The token says when it was issued
    Ruling: Only the example has iat, so it is advised.

    Then the sent token says when it was issued

  @ZD-SSO-11 @should
  Scenario: The token has an id of its own
    Ruling: Only the example has jti, so it is advised.

    Then the sent token has a jti that no earlier one had
