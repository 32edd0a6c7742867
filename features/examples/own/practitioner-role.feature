@R4
Feature: An example of own scenarios
  Uses the general steps on any R4 server that stores PractitionerRoles. Run it with --writes.

  Source: FHIR R4, "RESTful API"

  @EX-01 @must
  Scenario: A role can be created, read back, found and deleted
    Fix: Store the role as it was sent.

    When I send POST "PractitionerRole" with the body in "practitioner-role.json"
    Then the status is 201
    And the header "Location" contains "PractitionerRole/"
    And I remember the new id as "role"

    When I send GET "PractitionerRole/${role}"
    Then the header "Content-Type" is "application/fhir+json"
    And the body is valid FHIR
    And the body conforms to profile "PractitionerRole"
    And the FHIRPath "identifier.where(system = 'urn:example:roles').exists()" is true
    And the FHIRPath "PractitionerRole.active" gives "true"
    And I remember the FHIRPath "identifier.value" as "number"

    Given the resources found by "PractitionerRole?identifier=urn:example:roles|${number}"
    Then the FHIRPath "id = '${role}'" is true of each resource
    And each resource conforms to profile "PractitionerRole"

    When I send DELETE "PractitionerRole/${role}"
    Then the request is accepted

  @EX-02 @should
  Scenario: An update names the version that it replaces
    When I send POST "PractitionerRole" with this body:
      """
      { "resourceType": "PractitionerRole", "active": true }
      """
    Then the header "ETag" is present
    And the header "Set-Cookie" is absent
    And I remember the header "ETag" as "version"
    And I remember the new id as "role"

    Given the request header "If-Match" is "${version}"
    When I send PUT "PractitionerRole/${role}" with this body:
      """
      { "resourceType": "PractitionerRole", "id": "${role}", "active": false }
      """
    Then the status is 200
