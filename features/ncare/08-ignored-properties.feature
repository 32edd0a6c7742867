@receiver @serial
Feature: Ignored properties
  The server accepts the whole of zib-Encounter, but stores only what NCare needs.

  Source: NCare, "Encounter", ignored properties

  @NC-IGN-01 @must
  Scenario Outline: <property> is accepted and not returned
    Fix: Accept an encounter that has this property, and drop the property before storing it.

    When an encounter is created and updated with the ignored property "<property>"
    Then the encounter comes back without "<property>"

    Examples:
      | property         |
      | statusHistory    |
      | classHistory     |
      | type             |
      | priority         |
      | episodeOfCare    |
      | incomingReferral |
      | participant      |
      | appointment      |
      | length           |
      | reason           |
      | diagnosis        |
      | account          |
      | hospitalization  |

  @NC-IGN-02 @should
  Scenario: An identifier is kept
    Ruling: The page does not list identifier as ignored, and does not promise to store it either.

    When an NCare client creates an encounter with an identifier
    Then the encounter comes back with that identifier
